//! Options, `polargen.toml`, and what generation does to a folder.

use std::collections::BTreeMap;
use std::fs;
use std::os::unix::fs::symlink;
use std::path::{Path, PathBuf};

use super::{generated, tool};
use crate::common::{command, polargen, run};

/// The text of every file under `root`.
pub fn contents(root: &Path) -> BTreeMap<PathBuf, String> {
    let mut files = BTreeMap::new();
    for entry in fs::read_dir(root).unwrap().map(Result::unwrap) {
        let name = PathBuf::from(entry.file_name());
        if entry.path().is_dir() {
            files.extend(contents(&entry.path()).into_iter().map(|(path, text)| (name.join(path), text)));
        } else {
            files.insert(name, fs::read_to_string(entry.path()).unwrap());
        }
    }
    files
}

#[track_caller]
fn assert_same(a: &Path, b: &Path) {
    let (a, b) = (contents(a), contents(b));
    assert_eq!(a.keys().collect::<Vec<_>>(), b.keys().collect::<Vec<_>>());
    a.iter().for_each(|(path, text)| assert!(*text == b[path], "{} differs", path.display()));
}

#[test]
fn the_examples_are_what_their_configurations_generate() {
    for name in ["example", "example-folded", "example-scl"] {
        let example = Path::new(env!("CARGO_MANIFEST_DIR")).join("generated").join(name);
        let dir = generated(&format!("--config '{}'", example.join("polargen.toml").display()));
        let fresh = contents(&dir.path().join("core"));
        for (path, text) in &fresh {
            let kept = fs::read_to_string(example.join(path)).unwrap_or_default();
            assert!(
                kept == *text,
                "{name}/{} is out of date; regenerate it as its README.md says",
                path.display()
            );
        }
        for path in contents(&example.join("rtl")).keys() {
            assert!(
                fresh.contains_key(&Path::new("rtl").join(path)),
                "{name} no longer has {}",
                path.display()
            );
        }
    }
}

#[test]
fn the_same_options_or_the_stored_ones_give_the_same_bytes() {
    for options in [
        "--n 1024 --list 32",
        "--n 64 --k 20 --crc 0x13 --construction ga --design-ebn0 -1 --quant 6.1 --llr-scale 0.7 --stop sign --name x --lanes 2",
    ] {
        let dir = generated(options);
        let dir = dir.path();
        polargen(dir, &format!("{options} --out again")).success();
        polargen(dir, "--config core/polargen.toml --out stored").success();
        polargen(&dir.join("again"), "--config polargen.toml --out .").success();
        assert_same(&dir.join("core"), &dir.join("again"));
        assert_same(&dir.join("core"), &dir.join("stored"));
    }
}

#[test]
fn options_override_the_configuration_and_what_followed_from_it() {
    let dir = generated("--n 64 --k 20 --lanes 8 --list 4");
    let dir = dir.path();
    for (change, whole) in [
        ("--list 2", "--n 64 --k 20 --list 2"),
        ("--list 9", "--n 64 --k 20 --list 9"),
        ("--k 30", "--n 64 --k 30 --list 4"),
        ("--n 128", "--n 128 --k 20 --list 4"),
        ("--quant 8.3", "--n 64 --k 20 --list 4 --quant 8.3"),
        ("--construction pw", "--n 64 --k 20 --list 4 --construction pw"),
    ] {
        polargen(dir, &format!("--config core/polargen.toml {change} --out changed")).success();
        polargen(dir, &format!("{whole} --lanes 8 --out direct")).success();
        assert_same(&dir.join("changed"), &dir.join("direct"));
    }
}

#[test]
fn impossible_options_are_refused_before_anything_is_written() {
    let dir = tempfile::tempdir().unwrap();
    for (options, named) in [
        ("--n 1000", "--n 1000"),
        ("--n 8192", "--n 8192"),
        ("--n 4", "--n 4"),
        ("--k 0", "--k 0"),
        ("--k 1014", "--k 1014"),
        ("--k 18446744073709551615", "--k"),
        ("--n 8 --crc none --list 7", "3! = 6"),
        ("--list 0", "--list"),
        ("--list 257", "--list"),
        ("--iterations 0", "--iterations"),
        ("--quant 11.2", "--quant"),
        ("--crc 0x620", "--crc"),
        ("--offset-r 0.3", "--offset-r"),
        ("--offset-l -1", "--offset-l"),
        ("--llr-scale nan", "--llr-scale"),
        ("--n 2048 --construction 5g", "--construction"),
        ("--design-ebn0 1", "--design-ebn0"),
        ("--lanes 3", "--lanes"),
        ("--lanes 2048", "--lanes"),
        ("--tag-bits 0", "--tag-bits"),
        ("--name 2fast", "--name"),
        ("--name 'a;b'", "--name"),
        ("--name ../x", "--name"),
        ("--name ''", "--name"),
        ("--name logic", "reserved"),
        ("--graphs absent.txt", "absent.txt"),
    ] {
        polargen(dir.path(), &format!("{options} --out core")).refused(&[named]);
        assert_eq!(fs::read_dir(dir.path()).unwrap().count(), 0, "{options}");
    }
}

#[test]
fn regenerating_removes_stale_files_and_no_others() {
    let dir = generated("--n 16 --crc crc6 --name old --shuffler benes");
    let dir = dir.path();
    polargen(dir, "--n 32 --out fresh").success();
    for folder in ["core", "fresh"] {
        for mine in ["notes.txt", "rtl/old_wrapper.v", "sim/mine.v"] {
            fs::write(dir.join(folder).join(mine), "mine").unwrap();
        }
    }
    polargen(dir, "--n 32 --out core").success();
    assert_same(&dir.join("core"), &dir.join("fresh"));
}

#[test]
fn a_users_file_in_the_way_stops_generation() {
    for mine in ["README.md", "polargen.toml", "rtl", "sim/Makefile"] {
        let dir = tempfile::tempdir().unwrap();
        fs::create_dir(dir.path().join("sim")).unwrap();
        fs::write(dir.path().join(mine), "n = 32").unwrap();
        let before = contents(dir.path());
        polargen(dir.path(), "--n 32 --out .").refused(&[mine, "--out"]);
        assert_eq!(contents(dir.path()), before);
    }
}

#[test]
fn a_manifest_cannot_reach_outside_its_folder() {
    let dir = generated("--n 32");
    let manifest = dir.path().join("core/.polargen-files");
    fs::write(dir.path().join("precious"), "mine").unwrap();
    fs::write(&manifest, fs::read_to_string(&manifest).unwrap() + "0 ../precious\n").unwrap();
    polargen(dir.path(), "--n 32 --out core").refused(&[".polargen-files"]);
    assert!(dir.path().join("precious").exists());
}

const SMALL: &str = "--n 8 --crc none --iterations 5";

fn read(dir: &Path, file: &str) -> String {
    fs::read_to_string(dir.join("core").join(file)).unwrap()
}

/// Changes a file of `core`, and gives its new text.
fn edit(dir: &Path, file: &str, change: impl Fn(String) -> String) -> String {
    fs::write(dir.join("core").join(file), change(read(dir, file))).unwrap();
    read(dir, file)
}

fn kept(dir: &Path) -> Vec<String> {
    let names = contents(&dir.join("core")).into_keys().map(|path| path.display().to_string());
    names.filter(|name| name.contains(".orig-")).collect()
}

#[test]
fn an_edited_file_is_kept_whether_it_is_replaced_or_stale() {
    let dir = generated(SMALL);
    let dir = dir.path();
    edit(dir, "README.md", |text| text.replace('\n', "\r\n"));
    for (file, copy) in [
        ("sim/Makefile", "sim/Makefile.orig-1"),
        ("rtl/other.v", "rtl/other.v.orig-1"),
        ("sim/Makefile", "sim/Makefile.orig-2"),
    ] {
        let mine = edit(dir, file, |text| text + copy);
        let name = if file == "rtl/other.v" { "third" } else { "other" };
        let output = polargen(dir, &format!("{SMALL} --name {name} --out core")).success();
        assert!(output.stderr.contains(&format!("{file} was edited; your version is now core/{copy}")));
        assert_eq!(read(dir, copy), mine);
    }
    assert_eq!(kept(dir), ["rtl/other.v.orig-1", "sim/Makefile.orig-1", "sim/Makefile.orig-2"]);
    assert!(!read(dir, "sim/Makefile").contains("orig"));
}

#[test]
fn an_edited_configuration_takes_effect_or_is_kept() {
    let dir = generated(SMALL);
    let (dir, from_file) = (dir.path(), "--config core/polargen.toml --out core");
    edit(dir, "polargen.toml", |text| text.replace("iterations = 5", "iterations=7"));
    assert!(!polargen(dir, from_file).success().stderr.contains("edited"));
    assert!(read(dir, "polargen.toml").contains("iterations = 7") && kept(dir).is_empty());

    let mine =
        edit(dir, "polargen.toml", |text| text.replace("iterations = 7", "iterations = 7 # for the runner"));
    assert!(polargen(dir, from_file).success().stderr.contains("polargen.toml.orig-1"));
    assert_eq!(read(dir, "polargen.toml.orig-1"), mine);

    let mine = edit(dir, "polargen.toml", |text| text.replace("iterations = 7", "iterations = 9"));
    crate::Core::from_toml("n = 8\ncrc = 'none'").unwrap().write(dir.join("core")).unwrap();
    assert_eq!(read(dir, "polargen.toml.orig-2"), mine);
}

#[test]
fn a_manifest_without_hashes_keeps_all_that_changes() {
    let dir = generated(SMALL);
    let dir = dir.path();
    let hashed = read(dir, ".polargen-files");
    let paths: String = hashed.lines().skip(1).map(|line| format!("{}\n", &line[17..])).collect();
    edit(dir, ".polargen-files", |_| format!("# polargen manifest format 1\n{paths}rtl/stale.v\n"));
    fs::write(dir.join("core/rtl/stale.v"), "old").unwrap();
    edit(dir, "README.md", |text| text + "mine");
    assert!(polargen(dir, &format!("{SMALL} --out core")).success().stderr.contains("to tell edits"));
    assert_eq!(kept(dir), ["README.md.orig-1", "rtl/stale.v.orig-1"]);
    assert_eq!(read(dir, ".polargen-files"), hashed);
}

#[test]
fn nothing_behind_a_link_is_removed_or_written() {
    let dir = generated(SMALL);
    let (dir, again) = (dir.path(), format!("{SMALL} --lanes 8 --out core"));
    fs::create_dir(dir.join("outside")).unwrap();
    fs::copy(dir.join("core/files.f"), dir.join("outside/files.f")).unwrap();
    fs::rename(dir.join("core/README.md"), dir.join("outside/README.md")).unwrap();
    symlink("../outside/README.md", dir.join("core/README.md")).unwrap();
    symlink("../outside", dir.join("core/link")).unwrap();
    let before = contents(&dir.join("outside"));
    edit(dir, ".polargen-files", |text| text.replace(" files.f", " link/files.f"));
    assert!(polargen(dir, &again).success().stderr.contains("core/link is a link"));
    fs::remove_dir_all(dir.join("core/rtl")).unwrap();
    symlink("../outside", dir.join("core/rtl")).unwrap();
    polargen(dir, &again).refused(&["core/rtl is a link"]);
    assert_eq!(contents(&dir.join("outside")), before);
}

#[test]
fn a_folder_that_another_run_is_writing_is_refused() {
    let dir = generated(SMALL);
    let folder = fs::File::open(dir.path().join("core")).unwrap();
    folder.lock().unwrap();
    polargen(dir.path(), &format!("{SMALL} --out core")).refused(&["another run"]);
}

#[test]
fn every_flow_works_under_paths_with_spaces() {
    let dir = tempfile::Builder::new().prefix("my work").tempdir().unwrap();
    let (dir, temporary) = (dir.path(), dir.path().join("my tmp"));
    fs::create_dir(&temporary).unwrap();
    polargen(dir, &format!("{SMALL} --list 2 --out 'my core'")).success();
    let make = tool(
        dir,
        &format!("env 'TMPDIR={}' make -C 'my core/sim' lint icarus verilator", temporary.display()),
    );
    assert_eq!(make.success().stdout.matches("\nPASS\n").count(), 2);
    // Each second run replaces the files of the first.
    let (cosim, synth) = ("cosim 'my core' --frames 2 --wave 'a b.vcd'", "synth 'my core' --unit pe");
    let reports = format!("{synth} --netlist 'a b.v' --timing-report 'a b.txt'");
    for job in [
        cosim,
        &format!("{cosim} --simulator icarus"),
        &reports,
        &reports,
        &format!("{synth} --target xilinx --area-only"),
    ] {
        run(command(dir, job).env("TMPDIR", &temporary), b"").success();
    }
    assert_eq!(fs::read_dir(&temporary).unwrap().count(), 0);
}
