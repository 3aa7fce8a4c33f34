//! Documents against the paths that a browser draws for them.

use implicitize_model::{FillRule, PatchFile};

use crate::{assert_refused, patches};

fn document(body: &str) -> String {
    format!(
        "<svg xmlns='http://www.w3.org/2000/svg' xmlns:xlink='http://www.w3.org/1999/xlink' \
         xmlns:e='urn:editor' viewBox='0 0 40 20'>{body}</svg>"
    )
}

#[track_caller]
fn assert_drawn(cases: &[(&str, &str)]) {
    let points = |text: &str| -> Vec<_> {
        patches(text).iter().map(|patch| (patch.points().to_vec(), patch.is_rounded())).collect()
    };
    for (body, path) in cases {
        assert_eq!(points(&document(body)), points(path), "{body}");
    }
}

#[test]
fn copies_and_viewports_are_placed() {
    assert_drawn(&[
        ("<defs><path id='a' d='M0 0H1'/></defs><use xlink:href='#a' x='3' y='50%'/>", "M3 10H4"),
        (
            "<path id='a' d='M0 0H1'/><use href='#a' xlink:href='#b' x='1' transform='scale(2)'/>",
            "M0 0H1M2 0H4",
        ),
        ("<g display='none'><path id='a' d='M0 0H1'/></g><use href='#a'/>", "M0 0H1"),
        ("<g id='a'><path d='M0 0H1'/><use href='#a' x='5'/></g><use href='#b'/>", "M0 0H1"),
        (
            "<symbol id='s' viewBox='1 1 2 2'><path d='M1 1L3 3'/></symbol><use href='#s' x='1' width='8' height='4'/>",
            "M3 0L7 4",
        ),
        (
            "<symbol id='s' viewBox='0 0 1 1' width='2' height='2'><path d='M0 0L1 1'/></symbol><use href='#s'/>",
            "M0 0L2 2",
        ),
        ("<svg x='1' y='2' width='10'><line x2='50%' y2='50%'/></svg>", "M1 2L6 12"),
        (
            "<svg viewBox='0 0 1 1' preserveAspectRatio='none'><path d='M0 0L1 1'/></svg>",
            "M0 0L40 20",
        ),
        (
            "<svg viewBox='0 0 1 1' preserveAspectRatio='xMinYMax slice'><path d='M0 0L1 1'/></svg>",
            "M0-20L40 20",
        ),
        ("<svg width='0'><path d='M0 0H2'/></svg><path d='M0 0H1'/>", "M0 0H1"),
    ]);
}

#[test]
fn what_is_not_drawn_is_left_out() {
    for hidden in [
        "<g visibility='hidden'><path d='M0 0H9'/></g>",
        "<path style='DISPLAY : None' d='M0 0H9'/>",
        "<path opacity='0.0' d='M0 0H9'/>",
        "<path fill='none' d='M0 0H9V9Z'/>",
        "<path transform='scale(1 0)' d='M0 0H9'/>",
        "<path systemLanguage='fr' d='M0 0H9'/>",
        "<e:path d='M0 0H9'/><e:g><path d='M0 0H9'/></e:g><path e:d='M0 0H9'/>",
        "<rect width='0' height='4'/><circle r='-1'/><ellipse rx='0' ry='2'/><path d='none'/>",
        "<symbol><path d='M0 0H9'/></symbol><clipPath><path d='M0 0H9'/></clipPath>",
        "<style>/* guides */ .a.b, #c { display: none }</style><path class='b a' d='M0 0H9'/><path id='c' d='M0 0H9'/>",
        "<style><![CDATA[@media screen { g > [d$='9'] { visibility: hidden } }]]></style><g><path d='M0 0H9'/></g>",
        "<style>path:not(:last-child) { display: none !important }</style><path style='display:inline' d='M0 0H9'/>",
        "<style>@media print { path { display: none } } path:hover, g path { display: none }</style>",
        "<style>svg path { display: inline } path { display: none }</style>",
    ] {
        assert_drawn(&[(&format!("{hidden}<path d='M0 0H1'/>"), "M0 0H1")]);
    }
    assert_drawn(&[
        ("<g visibility='hidden'><path visibility='visible' d='M0 0H1'/></g>", "M0 0H1"),
        ("<path fill='none' d='M0 0H1'/>", "M0 0H1"),
        (
            "<switch><desc/><g requiredExtensions='urn:editor'/><path d='M0 0H1'/><path d='M0 0H9'/></switch>",
            "M0 0H1",
        ),
    ]);
}

#[test]
fn transforms_and_lengths_follow_css() {
    assert_drawn(&[
        ("<path d='M0 0H2' transform='scale(2)' transform-origin='1 1'/>", "M-1-1H3"),
        ("<path d='M0 0H2' transform='scale(2)' transform-origin='bottom'/>", "M-20-20H-16"),
        (
            "<path d='M0 0H2' transform='scale(2)' style='transform: rotate(.25turn) translateY(50%)'/>",
            "M-10 0V2",
        ),
        ("<path d='M0 0H2' transform='scale(2)' style='transform: rotate(90)'/>", "M0 0H4"),
        ("<path d='M0 0H2' transform='scale(2)' style='transform: none'/>", "M0 0H2"),
        ("<path d='M0 0H2' style='scale: 2; translate: 1px 1pc'/>", "M1 16H5"),
        (
            "<path d='M0 0Q1 2 2 0' style='transform: scale(-1); transform-box: fill-box; transform-origin: center'/>",
            "M2 1Q1-1 0 1",
        ),
        (
            "<path d='M0 0C0 4 2 4 2 0' style='transform: translateY(100%); transform-box: fill-box'/>",
            "M0 3C0 7 2 7 2 3",
        ),
        (
            "<defs><path id='a' d='M0 0L2 2'/></defs><use href='#a' x='5' style='transform: scale(2); transform-box: fill-box'/>",
            "M10 0L14 4",
        ),
        ("<rect width='100%' height='50%' rx='auto'/>", "M0 0H40V10H0Z"),
        (
            "<g font-size='10'><rect style='font-size: 50%; width: 2em' height='1rem'/></g>",
            "M0 0H10V16H0Z",
        ),
        ("<path d='M0 0H9' style=\"d: path('M0 0H1')\"/>", "M0 0H1"),
        ("<circle e:cx='9' cx='1' r='1'/>", "M2 0A1 1 0 0 1 0 0A1 1 0 0 1 2 0"),
    ]);
    assert!(patches(&document("<circle r='10%'/>"))[0].is_rounded());
    assert_refused("<svg><rect width='50%' height='1'/></svg>", "column 19: this percentage");
    assert_refused(&document("<rect width='2ex' height='1'/>"), "depends on the font");
    assert_refused(&document("<path d='M0 0H1' style='transform:rotateX(1deg)'/>"), "`rotatex`");
}

#[test]
fn outlines_keep_subpaths_and_fill_rules() {
    let body = "<defs><path id='a' d='M0 0H1V1ZL2 2M5 5H6V6L5 5M7 7'/></defs><style>use { fill-rule: evenodd }</style>\
                <use href='#a'/><circle r='1' fill='none' stroke='red'/>";
    let file: PatchFile = document(body).parse().unwrap();
    let summary = file.outlines.iter().map(|outline| {
        let subpaths =
            outline.subpaths.iter().map(|subpath| (subpath.patches.clone(), subpath.closed));
        (subpaths.collect::<Vec<_>>(), outline.fill_rule, outline.filled)
    });
    assert_eq!(
        summary.collect::<Vec<_>>(),
        [
            (vec![(0..3, true), (3..4, false), (4..7, true)], FillRule::EvenOdd, true),
            (vec![(7..11, true)], FillRule::NonZero, false)
        ]
    );
}

#[test]
fn what_is_not_followed_is_noted() {
    for (body, words) in [
        ("<g clip-path='url(#c)'/>", "clipping"),
        ("<use href='other.svg#a'/>", "`other.svg#a`"),
        ("<style>@import 'a.css';</style>", "other files"),
        ("<style>g:has(path) { display: none }</style>", "`g:has(path)`"),
        ("<svg width='1'><path d='M0 0H2'/></svg>", "not clipped"),
    ] {
        let file: PatchFile = document(&format!("{body}<path d='M0 0H1'/>")).parse().unwrap();
        assert!(matches!(&file.notes[..], [note] if note.contains(words)), "{:?}", file.notes);
    }
}

#[test]
fn small_files_that_would_grow_huge_are_refused() {
    let doubling = |level: usize| {
        format!("<g id='g{}'><use href='#g{level}'/><use href='#g{level}'/></g>", level + 1)
    };
    let levels: String = (0..60).map(doubling).collect();
    assert_refused(
        &document(&format!("<path id='g0' d='M0 0H1'/>{levels}")),
        "<use> elements copy",
    );
    assert_refused(&document(&"<g a='/>'><!-- </g> -->".repeat(100_000)), "depth of nested");
    let entity = format!("<!DOCTYPE svg [<!ENTITY a '{}'>]>", "a".repeat(100_000));
    assert_refused(&(entity + &document(&"&a;".repeat(100_000))), "entities");
    let rule = format!("<style>a {} {{ display: none }}</style>", "g ".repeat(40));
    assert_refused(&document(&(rule + &"<g>".repeat(90) + &"</g>".repeat(90))), "style rules");
    assert_refused(&format!("M1e9999 0{}", "h1".repeat(100_000)), "arithmetic");
}
