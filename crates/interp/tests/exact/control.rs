use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use implicitize_interp::{Control, ErrorKind, Method, Options};

use crate::solve;

const BICUBIC: &str = include_str!("../corpus/bicubic.txt");

#[test]
fn an_observer_can_cancel_every_method() {
    for &method in Method::ALL {
        let (control, steps) = (Control::new(), Arc::new(AtomicUsize::new(0)));
        let (handle, seen) = (control.clone(), steps.clone());
        let control = control.with_progress(move |step| {
            seen.fetch_add(1, Ordering::Relaxed);
            if step.stage == "solving modulo primes" {
                handle.cancel();
            }
        });
        let error =
            solve(BICUBIC, &Options::new().with_method(method).with_control(control)).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Cancelled);
        assert!(steps.load(Ordering::Relaxed) > 0);
    }
}

#[test]
fn jobs_past_the_memory_limit_are_refused() {
    let small = Options::new().with_control(Control::new().with_max_memory(1 << 20));
    for formula in
        ["x = t^900 + t, y = t^899 + t^2", "x = s^40 + t, y = t^40 + s, z = s^39 t + t^3"]
    {
        let error = solve(formula, &small).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Limit, "{error}");
        assert!(error.to_string().contains("the limit is 1.0 MiB"), "{error}");
    }
}

#[test]
fn a_job_that_fits_in_memory_but_not_in_a_day_is_refused() {
    let ample = Options::new().with_control(Control::new().with_max_memory(u64::MAX));
    let error = solve("x = t^5000 + t, y = t^4999 + t^2", &ample).unwrap_err();
    assert!(
        error.kind() == ErrorKind::Limit && error.to_string().contains("multiplications"),
        "{error}"
    );
}

#[test]
fn the_seed_does_not_change_the_answer() {
    let with_seed =
        |seed| solve(BICUBIC, &Options::new().with_control(Control::new().with_seed(seed)));
    assert_eq!(with_seed(1).unwrap(), with_seed(2).unwrap());
}
