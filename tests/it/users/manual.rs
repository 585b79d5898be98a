//! The README and `docs/` stay true: their commands print what they show, and their links resolve.
//! "Writing the manual" in docs/contributing.md says how each kind of code block is treated.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::process::Command;

use itertools::Itertools;
use tempfile::TempDir;

use super::support::{root, succeed};
use crate::common::{Output, polargen, run};

/// With this variable set, the tests write each command's output into its page.
const UPDATE: &str = "POLARGEN_UPDATE_MANUAL";
const TUTORIAL: &str = "docs/tutorial.md";
const FENCE: &str = "```";

/// A Markdown file.
struct Page {
    path: PathBuf,
    text: String,
}

/// A fenced code block.
struct Block<'a> {
    kind: &'a str,
    /// The file that the reader is told to save the block as.
    title: Option<&'a str>,
    body: &'a str,
}

impl Page {
    fn read(path: impl AsRef<Path>) -> Self {
        let path = root().join(path);
        Self { text: fs::read_to_string(&path).unwrap(), path }
    }

    /// Prose and code blocks in turn, beginning with prose.
    fn parts(&self) -> impl Iterator<Item = &str> {
        self.text.split(FENCE)
    }

    fn blocks(&self) -> impl Iterator<Item = Block<'_>> {
        self.parts().skip(1).step_by(2).map(Block::parse)
    }

    fn prose_lines(&self) -> impl Iterator<Item = &str> {
        self.parts().step_by(2).flat_map(str::lines)
    }

    /// The targets of links and pictures.
    fn links(&self) -> impl Iterator<Item = &str> {
        self.prose_lines()
            .flat_map(|line| line.split("](").skip(1))
            .map(|rest| rest.split(')').next().unwrap())
    }

    /// The anchors that GitHub gives the headings.
    fn anchors(&self) -> impl Iterator<Item = String> {
        self.prose_lines().filter(|line| line.starts_with('#')).map(|heading| {
            let words = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
            words.chars().filter(|&letter| letter.is_alphanumeric() || "-_".contains(letter)).collect()
        })
    }

    /// The page with the output that its `console` blocks really give.
    fn with_real_output(&self) -> String {
        let shell = Shell::new();
        Page::read(TUTORIAL).blocks().chain(self.blocks()).for_each(|block| shell.save(&block));
        let replay = |(index, part): (usize, &str)| match (index % 2 == 1).then(|| Block::parse(part)) {
            Some(block) if block.kind == "console" => format!("console\n{}", shell.transcript(&block)),
            _ => part.to_string(),
        };
        self.parts().enumerate().map(replay).join(FENCE)
    }

    fn assert_shows_real_output(&self) {
        let real = self.with_real_output();
        if real != self.text && std::env::var_os(UPDATE).is_some() {
            return fs::write(&self.path, real).unwrap();
        }
        for (number, lines) in (1..).zip(self.text.lines().zip_longest(real.lines())) {
            let (shown, printed) = lines.left_and_right();
            let place = format!("{}:{number}", self.path.display());
            assert_eq!(
                shown, printed,
                "{place} shows the left, but the right is printed; {UPDATE}=1 updates it"
            );
        }
    }
}

impl<'a> Block<'a> {
    fn parse(text: &'a str) -> Self {
        let (info, body) = text.split_once('\n').unwrap();
        Self { kind: info.split(' ').next().unwrap(), title: info.split('"').nth(1), body }
    }

    /// The lines, with each one that ends in a backslash still joined to the next.
    fn lines(&self) -> impl Iterator<Item = String> {
        self.body.lines().map(String::from).coalesce(|line, next| match line.ends_with('\\') {
            true => Ok(format!("{line}\n{next}")),
            false => Err((line, next)),
        })
    }
}

/// A reader's shell, in an empty folder and with the program under test on its path.
struct Shell(TempDir);

impl Shell {
    fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn save(&self, block: &Block) {
        if let Some(name) = block.title {
            fs::write(self.0.path().join(name), block.body).unwrap();
        }
    }

    /// Runs a command line. Both of its outputs go to `stdout`, in the order that a terminal shows.
    fn run(&self, line: &str) -> Output {
        let programs = Path::new(env!("CARGO_BIN_EXE_polargen")).parent().unwrap();
        let script = format!("exec 2>&1; set -o pipefail; PATH=\"$0:$PATH\"; {line}");
        run(Command::new("bash").args(["-c", &script]).arg(programs).current_dir(&self.0), b"")
    }

    /// Each command of a `console` block, followed by what it prints.
    fn transcript(&self, block: &Block) -> String {
        let mut transcript = String::new();
        for line in block.lines().filter(|line| line.starts_with("$ ")) {
            let Output { status, stdout, .. } = self.run(&line[2..]);
            let after = block.body.split_once(&format!("{line}\n")).map_or("", |(_, after)| after);
            let mut shown = after.lines().take_while(|line| !line.starts_with("$ "));
            let is_shown_to_fail = shown.any(|line| line.starts_with("error: "));
            assert_eq!(status != 0, is_shown_to_fail, "{line}\nended with status {status}:\n{stdout}");
            // On a slow machine, a long command also reports its progress in per cent.
            let printed = stdout.lines().map(str::trim_end).filter(|line| !line.ends_with("%)"));
            transcript.extend([line.as_str()].into_iter().chain(printed).flat_map(|line| [line, "\n"]));
        }
        transcript
    }
}

/// The README and every page under `docs/`.
fn pages() -> Vec<Page> {
    let (mut pages, mut folders) = (vec![Page::read("README.md")], vec![root().join("docs")]);
    while let Some(folder) = folders.pop() {
        for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
            if path.is_dir() {
                folders.push(path);
            } else if path.extension().is_some_and(|extension| extension == "md") {
                pages.push(Page::read(path));
            }
        }
    }
    pages
}

/// Installing and testing would start this test again, so those two are only checked to be possible.
/// `scripts/check-install` does install.
#[test]
fn the_readmes_commands_work() {
    let (readme, shell) = (Page::read("README.md"), Shell::new());
    // A checkout already has this folder, beside which the README's core goes.
    fs::create_dir_all(shell.0.path().join("generated/example")).unwrap();
    let lines =
        readme.blocks().filter(|block| block.kind == "sh").flat_map(|block| block.lines().collect_vec());
    for command in lines.collect_vec().iter().flat_map(|line| line.split(" && ")) {
        match shlex::split(command).unwrap().iter().map(String::as_str).collect_vec()[..] {
            ["cargo", "install", "--locked", "--path", folder] => {
                assert_installs_polargen(&root().join(folder))
            }
            ["scripts/test", ref options @ ..] => assert_is_the_test_script(options),
            _ => drop(shell.run(command).success()),
        }
    }
    for promised in ["generated/rtl/polar_bpl.v", "generated/README.md"] {
        assert!(shell.0.path().join(promised).is_file(), "the README's command wrote no {promised}");
    }
    assert!(readme.text.contains(concat!("Rust ", env!("CARGO_PKG_RUST_VERSION"), " or later")));
}

fn assert_installs_polargen(folder: &Path) {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["metadata", "--locked", "--offline", "--no-deps", "--format-version=1"]).current_dir(folder);
    let metadata = succeed(&mut cargo).json().remove(0);
    let packages = metadata["packages"].as_array().unwrap();
    let mut targets = packages.iter().flat_map(|package| package["targets"].as_array().unwrap());
    assert!(targets.any(|target| target["name"] == "polargen" && target["kind"][0] == "bin"));
    assert!(folder.join("Cargo.lock").is_file());
}

fn assert_is_the_test_script(options: &[&str]) {
    let script = root().join("scripts/test");
    assert_ne!(fs::metadata(&script).unwrap().permissions().mode() & 0o100, 0, "it is not executable");
    succeed(Command::new("bash").arg("-n").arg(&script));
    let text = fs::read_to_string(script).unwrap();
    assert!(text.contains("cargo test") && options.iter().all(|option| text.contains(option)));
}

#[test]
fn the_tutorial_shows_what_its_commands_print() {
    let tutorial = Page::read(TUTORIAL);
    assert!(
        tutorial.blocks().all(|block| block.kind == "console" || block.title.is_some()),
        "a block is untested"
    );
    assert!(tutorial.text.contains("3 results, 0 differ from the model"), "its testbench no longer passes");
    tutorial.assert_shows_real_output();
}

#[test]
fn the_other_pages_show_what_their_commands_print() {
    pages().iter().filter(|page| !page.path.ends_with(TUTORIAL)).for_each(Page::assert_shows_real_output);
}

#[test]
fn a_stale_output_is_noticed() {
    let text =
        |shown| format!("```console\n$ echo 1011 | polargen encode --n 8 --k 4 --crc none\n{shown}\n```\n");
    assert_eq!(Page { path: PathBuf::new(), text: text("00000000") }.with_real_output(), text("10100101"));
}

/// These commands take long or need the reader's files. `--help` ends each after its options are parsed.
#[test]
fn commands_that_are_not_run_have_real_options() {
    for page in pages() {
        for line in
            page.blocks().filter(|block| block.kind == "sh").flat_map(|block| block.lines().collect_vec())
        {
            if let Some(rest) = line.strip_prefix("polargen ") {
                let args = rest.split(['#', '>']).next().unwrap().replace("\\\n", "");
                let output = polargen(root(), &format!("{args} --help"));
                assert_eq!(output.status, 0, "{}: {line}\n{}", page.path.display(), output.stderr);
            }
        }
    }
}

#[test]
fn every_link_resolves_and_the_readme_lists_every_page() {
    let pages = pages();
    let mut broken = Vec::new();
    for page in &pages {
        for link in page.links().filter(|link| !link.starts_with("https://")) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target =
                if file.is_empty() { page.path.clone() } else { page.path.parent().unwrap().join(file) };
            if !(target.exists() && (anchor.is_empty() || Page::read(target).anchors().contains(anchor))) {
                broken.push(format!("{}: {link}", page.path.display()));
            }
        }
    }
    assert!(broken.is_empty(), "broken links:\n{}", broken.join("\n"));
    let (readme, manual) = pages.split_first().unwrap();
    for page in manual {
        assert!(
            readme.links().any(|link| page.path.ends_with(link)),
            "the README lacks {}",
            page.path.display()
        );
    }
}

#[test]
fn the_short_help_fits_a_screen_and_the_manual_has_every_option_of_the_long_one() {
    let short = polargen(root(), "-h").success().stdout;
    assert!(short.lines().count() <= 45, "{short}");
    assert_eq!(short.split_once("Examples:").unwrap().1.matches("  polargen ").count(), 3);
    let manual = pages().into_iter().map(|page| page.text).join("\n");
    let long = polargen(root(), "--help").success().stdout;
    let options =
        long.lines().filter_map(|line| line.strip_prefix("      --")?.split(' ').next()).collect_vec();
    assert!(options.contains(&"shuffler"));
    for option in options {
        assert!(manual.contains(&format!("`--{option}")), "the manual does not describe --{option}");
    }
}

#[test]
fn the_picture_of_the_engines_shows_their_table() {
    let drawn = succeed(Command::new("python3").arg(root().join("scripts/throughput_picture.py"))).stdout;
    assert_eq!(drawn, fs::read_to_string(root().join("docs/pictures/engines.svg")).unwrap());
}
