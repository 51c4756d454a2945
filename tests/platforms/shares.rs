//! Network shares and memory sticks, with strace to make their refusals.

use std::process::Command;

use crate::common::{Folder, PROGRAM, assert_failure};

#[test]
fn a_refused_sync_still_saves_and_a_failed_one_leaves_the_old_file() {
    let folder = Folder::new();
    let capture = |fault: &str| {
        folder.write("old.png", "old");
        let mut strace = Command::new("strace");
        strace.args(["-o", "/dev/null", "-e", &format!("inject={fault}"), PROGRAM]);
        folder.command_of(strace, "capture --size 64x64 -o old.png").output().unwrap()
    };
    for refusal in ["fdatasync:error=EOPNOTSUPP", "fsync,fdatasync:error=EINVAL", "fchmod:error=EPERM"] {
        assert!(capture(refusal).status.success(), "{refusal}");
        assert!(folder.read("old.png").starts_with(b"\x89PNG"), "{refusal}");
    }
    assert_failure(capture("fdatasync:error=ENOSPC"), 2, "No space left");
    assert_eq!(folder.read("old.png"), b"old");
    assert_eq!(folder.list(""), ["old.png"]);
}
