//! Files as people really have them: encodings, line ends, odd paths and mistyped settings.

use crate::support::scratch::{PRELUDE, Scratch};

const FAULTY: &str = "-- ünïcödé 𝔸\ncheck nat\ncheck\t(λ «𝔸» : nat, nta)\n";

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    format!("\u{feff}{text}").encode_utf16().flat_map(bytes).collect()
}

fn spellings(text: &str) -> [Vec<u8>; 7] {
    let crlf = text.replace('\n', "\r\n");
    [
        format!("\u{feff}{text}").into(),
        text.trim_end().into(),
        text.replace('\n', "\r").into(),
        utf16(text, u16::to_be_bytes),
        utf16(&crlf, u16::to_le_bytes),
        format!("\u{feff}{crlf}").into(),
        crlf.into(),
    ]
}

#[test]
fn every_spelling_of_a_source_gives_the_same_messages() {
    let scratch = Scratch::with(&[("init.lean", PRELUDE), ("a.lean", FAULTY)]);
    let expected = scratch.build(&["--no-cache"]).diagnostics();
    assert_eq!(expected[1], "a.lean:3:20: error: unknown identifier 'nta'; did you mean 'nat'?");
    for bytes in spellings(FAULTY) {
        scratch.write("a.lean", bytes);
        assert_eq!(scratch.build(&["--no-cache"]).diagnostics(), expected);
    }
}

#[test]
fn every_spelling_of_a_project_file_chooses_the_same_sources() {
    for (file, text) in
        [(".project", "+ *.lean\n- bad.lean\n"), ("elab.toml", "# é\nexclude = [\"bad.lean\"]\n")]
    {
        for bytes in spellings(text) {
            let scratch = Scratch::with(&[("init.lean", PRELUDE), ("bad.lean", "!"), ("empty.lean", "")]);
            scratch.write(file, bytes);
            assert_eq!(scratch.build(&[]).modules(), ["init.lean built", "empty.lean built"]);
        }
    }
}

#[test]
fn undecodable_bytes_are_located() {
    let scratch = Scratch::with(&[("init.lean", PRELUDE)]);
    scratch.write("a.lean", [&utf16("\r\nab", u16::to_le_bytes)[..], &[0x00, 0xd8]].concat());
    assert!(scratch.build(&[]).diagnostics()[0].starts_with("a.lean:2:2: error: the file is not valid"));
    scratch.write("elab.toml", b"\n# \xff");
    let run = scratch.build(&[]);
    assert!(
        run.status == 2 && run.stderr.contains("elab.toml:2:2: the file is not valid UTF-8"),
        "{}",
        run.stderr
    );
}

#[cfg(unix)]
#[test]
fn paths_may_have_spaces_any_script_and_loops() {
    let scratch = Scratch::with(&[("my 証明/init.lean", PRELUDE), ("my 証明/λ x/a b.lean", "check nat")]);
    std::os::unix::fs::symlink("..", scratch.path("my 証明/λ x/up")).unwrap();
    std::os::unix::fs::symlink("loop.lean", scratch.path("my 証明/loop.lean")).unwrap();
    assert_eq!(scratch.build(&["-C", "my 証明"]).modules(), ["init.lean built", "λ x/a b.lean built"]);
}

#[test]
fn a_mistyped_key_flag_option_or_import_is_named() {
    let scratch = Scratch::with(&[
        ("init.lean", PRELUDE),
        ("data/list/default.lean", ""),
        ("a.lean", "import data.lsit"),
    ]);
    let message = "a.lean:1:7: error: cannot find the module 'data.lsit'; did you mean 'data.list'?";
    assert_eq!(scratch.build(&[]).diagnostics(), [message]);
    let complaint =
        |arguments: &[&str]| Some(scratch.build(arguments)).filter(|run| run.status == 2).unwrap().stderr;
    assert!(complaint(&["--deny-sory"]).contains("'--deny-sorry'"));
    assert!(complaint(&["-Dpp.implict=true"]).contains("did you mean 'pp.implicit'?"));
    scratch.write("elab.toml", "exclued = []");
    assert!(complaint(&[]).contains("exclued"));
}
