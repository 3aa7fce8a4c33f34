//! A seed that its reader refuses would leave the reader's depths unsearched.

#[test]
fn every_seed_is_accepted() {
    for target in implicitize_fuzz::TARGETS {
        for seed in target.seeds() {
            assert!((target.read)(&seed), "{}: {}", target.name, String::from_utf8_lossy(&seed));
        }
    }
}
