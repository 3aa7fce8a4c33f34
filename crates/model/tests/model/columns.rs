//! Which columns each question takes.

use implicitize_model::{PointError, PointReader};

/// The columns taken, as digits from 1. Column 1 counts the rows if the header starts with `+`.
fn taken<T>(header: &str, select: impl Fn(&mut PointReader) -> Result<T, PointError>) -> String {
    let width = header.split(',').count();
    let row = |row: usize| {
        let step = |column: usize| if column == 1 && header.starts_with('+') { 1 } else { 10 };
        let cells = (1..=width).map(|column| (column + row * step(column)).to_string());
        cells.collect::<Vec<_>>().join(",") + "\n"
    };
    let names = if header.contains('?') { "" } else { header.trim_start_matches('+') };
    let file = format!("{names}\n{}", (0..8).map(row).collect::<String>());
    let mut reader = PointReader::new(file.as_bytes()).unwrap();
    match select(&mut reader) {
        Ok(_) => reader.next_row().unwrap().unwrap().values().iter().map(f64::to_string).collect(),
        Err(_) => "refused".into(),
    }
}

#[test]
fn points_go_by_the_header() {
    for (header, columns) in [
        ("y,x", "21"),
        (",x,y", "23"),
        ("y,x,", "21"),
        ("Unnamed: 0,a,b", "23"),
        ("point_id,a,b,Time", "23"),
        ("+n,a,b", "23"),
        ("+n,a", "12"),
        ("+i,j,k", "123"),
        ("+X,x,y", "23"),
        ("x,y,z,u,v,w", "123"),
        ("x,y,z,w", "1234"),
        ("x,y,w", "12"),
        ("vx,vy,posY,posX", "43"),
        ("t,magZ,magX,magY", "342"),
        ("Y [mm],X [mm],Elevation", "213"),
        ("Northing,Easting,Height", "213"),
        ("p[1],p[0],id", "21"),
        ("xx,xy,yy", "123"),
        ("+?,?,?,?", "234"),
        ("+?,?,?", "123"),
    ] {
        assert_eq!(taken(header, |reader| reader.select_points(false)), columns, "{header}");
    }
    assert_eq!(taken("id,y,x,a,b", |reader| reader.select_points(true)), "3245");
}

#[test]
fn queries_take_the_coordinates_or_say_which_are_missing() {
    for (header, names, columns) in [
        ("pos_y,pos_x", "x y", "21"),
        ("pos_y,pos_x", "y x", "12"),
        ("y,x", "a b", "21"),
        ("id,a,b", "x y", "23"),
        ("x,y,f", "x y z", "123"),
        ("+?,?,?", "x y", "23"),
        ("?,?,?", "x y", "refused"),
        ("id,x,y", "x y z", "refused"),
        ("t,x,y", "x y z", "refused"),
        ("x,y,intensity", "x y z", "refused"),
        ("b,x", "x y", "refused"),
    ] {
        let names: Vec<&str> = names.split(' ').collect();
        assert_eq!(taken(header, |reader| reader.select_coordinates(&names)), columns, "{header}");
    }
}

#[test]
fn rays_take_an_origin_and_then_a_direction() {
    for (header, columns) in [
        ("dir_x,dir_y,pos_x,pos_y", "3412"),
        ("id,dy,dx,y0,x0", "5432"),
        ("ray.direction.x,ray.direction.y,ray.origin.x,ray.origin.y,weight", "3412"),
        ("u,v,x,y", "3412"),
        ("dx,dy,a,b", "3412"),
        ("id,a,b,c,d", "2345"),
        ("+?,?,?,?,?", "2345"),
        ("x1,y1,x2,y2", "refused"),
        ("start_x,start_y,end_x,end_y", "refused"),
        ("id,x,y,z", "refused"),
    ] {
        assert_eq!(taken(header, |reader| reader.select_rays(&["x", "y"])), columns, "{header}");
    }
}

#[test]
fn samples_take_parameters_and_then_a_point() {
    for (header, count, columns) in [
        (",t,x,y", None, "234"),
        ("y,x,time", None, "321"),
        ("x,y,t,speed", None, "312"),
        ("+n,x,y", None, "123"),
        ("x,y,z,v,u", None, "54123"),
        ("a,b,t", None, "312"),
        ("id,p,q,r", None, "234"),
        ("x,y,z", None, "123"),
        ("x,y,a,b", Some(2), "3412"),
        ("x,y,a,b", None, "refused"),
        ("id,x,y", None, "refused"),
    ] {
        assert_eq!(taken(header, |reader| reader.select_samples(count)), columns, "{header}");
    }
}

#[test]
fn lattice_points_lose_only_labels_and_attributes() {
    for (header, columns) in [(",y,x", "32"), ("x,y,z,t,weight", "1234"), ("+?,?,?,?", "1234")] {
        assert_eq!(taken(header, |reader| reader.select_lattice_points()), columns, "{header}");
    }
}

#[test]
fn doubles_in_memory_are_rows_too() {
    let mut reader = PointReader::from_doubles(&[0.0, 0.5, 1.0, f64::NAN], 2).unwrap();
    assert_eq!(reader.next_row().unwrap().unwrap().values(), [0.0, 0.5]);
    assert!(reader.next_row().is_err_and(|error| error.to_string().contains("row 2")));
}
