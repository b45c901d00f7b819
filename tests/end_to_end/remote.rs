//! The shared cache: in a folder, behind nginx, and on servers that fail or lie.

use std::fs;
use std::io::Write;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use elab_build_cache::{Artifact, Blob, Digest, Remote, Summary, compress, decode, decompress, encode};
use elab_kernel::Proof;
use parking_lot::Mutex;
use serde_json::Value;

use crate::support::scratch::{HIGH, LOW, Run, Scratch, project};
use crate::support::server::{Nginx, TOKEN, recording, response, scripted};

const ALL_CACHED: [&str; 3] = ["init.lean cached", "low.lean cached", "high.lean cached"];

/// A remote cache in a folder, filled from `project`, and its address.
fn remote_of(project: &Scratch) -> (Scratch, String) {
    let remote = Scratch::with(&[]);
    let location = remote.path("").display().to_string();
    assert_eq!(project.build(&["--remote", &location, "--remote-write"]).warnings(), [""; 0]);
    (remote, location)
}

fn build_with_token(project: &Scratch, token: &str, arguments: &[&str]) -> Run {
    let arguments = [&["build", "--message-format", "json", "--deny-warnings"], arguments].concat();
    let run = Run::of(project.command(&arguments).env("ELAB_REMOTE_TOKEN", token));
    assert!(!run.stdout.contains(token) && !run.stderr.contains(token), "{}", run.stderr);
    run
}

fn assert_one_warning(run: &Run, part: &str) {
    assert!(run.status == 0 && matches!(run.warnings()[..], [only] if only.contains(part)), "{}", run.stderr);
}

#[test]
fn both_shipped_libraries_pass_the_kernel_again() {
    let sources = [("standard.lean", ""), ("hott.hlean", "")];
    let (first, second) = (Scratch::with(&sources), Scratch::with(&sources));
    let (_remote, location) = remote_of(&first);
    let run = second.build(&["--remote", &location]);
    assert!(run.modules().iter().all(|module| module.ends_with("cached")), "{}", run.stderr);
    assert_eq!(second.build(&["--dry-run"]).status, 0);
}

#[test]
fn nginx_serves_a_fresh_machine() {
    let Some(nginx) = Nginx::start() else {
        // The test harness shows what is written in this way, even for a test that passes.
        return writeln!(std::io::stderr(), "skipped the test against nginx, which is not installed")
            .unwrap();
    };
    let writing = ["--remote", &nginx.url, "--remote-write"];
    assert_one_warning(&build_with_token(&project(), "a-wrong-token", &writing), "401");
    assert_eq!(build_with_token(&project(), TOKEN, &writing).warnings(), [""; 0]);
    assert_eq!(project().build(&["--remote", &nginx.url]).modules(), ALL_CACHED);
}

#[test]
fn a_fresh_machine_reuses_the_declarations_of_a_changed_module() {
    let ((_remote, location), fresh) = (remote_of(&project()), project());
    fresh.write("low.lean", format!("{LOW}theorem new : eq one one := eq.refl one"));
    let run = fresh.build(&["--remote", &location]);
    assert_eq!((run.status, run.elaborated(), run.warnings().len()), (0, 1, 0));
}

#[test]
fn only_remote_write_writes_and_a_local_hit_is_uploaded_too() {
    let (project, remote) = (project(), Scratch::with(&[]));
    project.write("elab.toml", format!("remote = '{}'", remote.path("").display()));
    project.build(&[]);
    assert_eq!(remote.files("").len(), 0);
    project.build(&["--remote-write"]);
    project.run(&["cache", "clean"]);
    assert_eq!(project.build(&["--dry-run"]).status, 0);
    assert_eq!(project.build(&[]).modules(), ALL_CACHED);
}

#[test]
fn the_layout_is_bazels() {
    let (remote, _) = remote_of(&project());
    for (name, bytes) in remote.files("cas") {
        let digest = ring::digest::digest(&ring::digest::SHA256, &bytes);
        assert_eq!(
            name.to_str().unwrap(),
            digest.as_ref().iter().map(|byte| format!("{byte:02x}")).collect::<String>()
        );
    }
    assert_eq!(remote.files("ac").len(), 6);
    for (_, result) in remote.files("ac") {
        for file in serde_json::from_slice::<Value>(&result).unwrap()["outputFiles"].as_array().unwrap() {
            let blob = fs::read(remote.path("cas").join(file["digest"]["hash"].as_str().unwrap())).unwrap();
            assert_eq!(file["digest"]["sizeBytes"], blob.len().to_string());
        }
    }
}

#[test]
fn a_server_that_fails_costs_one_warning_and_few_requests() {
    let cases = [
        (Some(String::new()), "cannot be reached"),
        (None, "did not answer in time"),
        (response(503, ""), "503"),
        (response(401, TOKEN), "401"),
        (Some("nonsense\r\n\r\n".to_owned()), "does not speak HTTP"),
    ];
    for (answer, warning) in cases {
        let requests = Arc::new(AtomicUsize::new(0));
        let count = requests.clone();
        let url = scripted(move |_| {
            count.fetch_add(1, Ordering::Relaxed);
            answer.clone()
        });
        let timeout = if warning.ends_with("in time") { "1" } else { "60" };
        let run = build_with_token(
            &project(),
            TOKEN,
            &["--remote", &url, "--remote-write", "--remote-timeout", timeout],
        );
        assert_one_warning(&run, warning);
        assert!(requests.load(Ordering::Relaxed) <= 3 * 3, "three modules have three tries each");
    }
}

#[test]
fn a_missing_folder_costs_one_warning() {
    assert_one_warning(&project().build(&["--remote", "nowhere", "--deny-warnings"]), "does not exist");
}

#[test]
fn a_passing_refusal_is_tried_again() {
    let requests = AtomicUsize::new(0);
    let url = scripted(move |_| {
        response(if requests.fetch_add(1, Ordering::Relaxed) == 0 { 503 } else { 404 }, "")
    });
    assert_eq!(project().build(&["--remote", &url]).warnings(), [""; 0]);
}

#[test]
fn the_token_is_not_sent_to_an_address_in_the_projects_files() {
    let (project, url) =
        (project(), scripted(|head| response(if head.contains(TOKEN) { 418 } else { 404 }, "")));
    project.write("elab.toml", format!("remote = '{url}'"));
    assert_eq!(build_with_token(&project, TOKEN, &[]).warnings(), [""; 0]);
    project.run(&["cache", "clean"]);
    assert_one_warning(&build_with_token(&project, TOKEN, &["--remote", &url]), "418");
}

#[test]
fn a_file_saved_during_a_build_poisons_nothing() {
    let project = project();
    let low = project.path("low.lean");
    // The server is asked after the sources have been read, and before they are elaborated.
    let url = scripted(move |_| fs::write(&low, "definition one : nat := nat").ok().and(response(404, "")));
    assert_eq!(project.build(&["--remote", &url]).status, 0);
    assert_eq!(project.build(&[]).status, 1);
    project.write("low.lean", LOW);
    assert_eq!(project.build(&[]).modules(), ALL_CACHED);
}

#[test]
fn damaged_or_misplaced_entries_cost_one_warning_and_a_writer_mends_them() {
    for area in ["ac", "cas"] {
        let (remote, location) = remote_of(&project());
        let files = remote.files(area);
        for (index, (name, bytes)) in files.iter().enumerate() {
            let other = files.iter().cycle().skip(index).find(|(_, other)| other != bytes).unwrap();
            fs::write(remote.path(area).join(name), &other.1).unwrap();
        }
        assert_one_warning(
            &build_with_token(&project(), TOKEN, &["--remote", &location, "--remote-write"]),
            "damaged",
        );
        assert_eq!(project().build(&["--remote", &location]).modules(), ALL_CACHED);
    }
}

/// A server with no files, which takes any.
fn empty_store(head: &str) -> Option<String> {
    response(if head.starts_with("PUT") { 201 } else { 404 }, "")
}

fn count(heads: &Mutex<Vec<String>>, part: &str) -> usize {
    heads.lock().iter().filter(|head| head.contains(part)).count()
}

#[test]
fn a_403_for_a_missing_key_leaves_the_remote_on() {
    let (url, heads) = recording(|head| response(if head.starts_with("PUT") { 200 } else { 403 }, ""));
    assert_eq!(project().build(&["--remote", &url, "--remote-write"]).warnings(), [""; 0]);
    assert_eq!(count(&heads, "PUT /ac/"), 6);
    assert_one_warning(
        &project().build(&["--remote", &scripted(|_| response(403, "")), "--remote-write"]),
        "PUT with 403",
    );
}

#[test]
fn a_redirect_keeps_the_method_and_on_the_same_server_the_token() {
    let redirect = |status: u16, target: &str, head: &str| {
        let path = head.split(' ').nth(1).unwrap();
        Some(format!(
            "HTTP/1.1 {status} -\r\nLocation: {target}{path}\r\nConnection: close\r\nContent-Length: 0\r\n\r\n"
        ))
    };
    for status in [301, 302, 307, 308] {
        let (url, heads) = recording(move |head| {
            if head.contains(" /new/") { empty_store(head) } else { redirect(status, "/new", head) }
        });
        assert_eq!(
            build_with_token(&project(), TOKEN, &["--remote", &url, "--remote-write"]).warnings(),
            [""; 0]
        );
        assert_eq!((count(&heads, "PUT /new/ac/"), count(&heads, TOKEN)), (6, count(&heads, "")));
        assert_eq!(count(&heads, "content-length: 0"), 0);
    }
    let (other, heads) = recording(|_| response(401, ""));
    let url = scripted(move |head| redirect(307, &other, head));
    assert_one_warning(&build_with_token(&project(), TOKEN, &["--remote", &url]), "gets no credentials");
    assert!(count(&heads, "") > 0 && count(&heads, TOKEN) == 0);
    assert_one_warning(
        &project().build(&["--remote", &scripted(move |head| redirect(302, "", head))]),
        "without end",
    );
}

#[test]
fn a_proxy_is_used_only_where_it_applies_and_is_named_when_it_fails() {
    let (url, (proxy, heads)) = (scripted(empty_store), recording(|_| response(502, "")));
    let build = |variable: &str, exempt: &str| {
        let project = project();
        let mut command = project.command(&["build", "--remote", &url]);
        for name in ["http_proxy", "https_proxy", "all_proxy", "no_proxy"] {
            command.env_remove(name).env_remove(name.to_uppercase());
        }
        Run::of(command.env(variable, proxy.replace("://", "://me:secret@")).env("no_proxy", exempt))
    };
    for (variable, exempt) in
        [("HTTPS_PROXY", ""), ("http_proxy", "localhost, 127.0.0.1"), ("ALL_PROXY", "a 127.0.0.0/8")]
    {
        assert_eq!(build(variable, exempt).warnings(), [""; 0], "{variable}");
    }
    assert_eq!(count(&heads, ""), 0);
    let run = build("HTTP_PROXY", "localhost, 0.0.1");
    assert_one_warning(&run, &format!("the proxy {} that HTTP_PROXY names", &proxy["http://".len()..]));
    assert!(!run.stderr.contains("secret"), "{}", run.stderr);
}

#[test]
fn a_password_in_the_address_is_decoded() {
    let (url, heads) = recording(empty_store);
    project().build(&["--remote", &url.replace("://", "://me:p%40ss%2F@")]);
    // It is `me:p@ss/` in Base64.
    assert!(count(&heads, "") > 0 && count(&heads, "authorization: Basic bWU6cEBzcy8=") == count(&heads, ""));
}

#[test]
fn a_call_that_would_send_nothing_says_so() {
    let (project, url) = (project(), scripted(empty_store));
    let run =
        project.build(&["--remote", &url, "--remote-write", "--no-cache", "--deny-warnings"]).expect(0, "");
    assert!(run.diagnostics()[0].contains("--remote-write sends nothing"), "{}", run.stdout);
    let bare = format!("{}/x", &url["http://".len()..]);
    project.build(&["--remote", &bare, "--remote-write"]).expect(2, "must start with http://");
    project.write("elab.toml", format!("remote = '{bare}'"));
    assert_one_warning(&project.build(&[]), "must start with http://");
    assert!(!project.path(&bare).exists());
}

#[cfg(target_os = "linux")]
#[test]
fn two_installs_of_one_version_share_a_remote() {
    let ((_remote, location), fresh) = (remote_of(&project()), project());
    // A shell writes the copy, since a file that this process has open for writing cannot be run.
    let script = r#"cp "$0" other && echo /another/builder >> other && exec ./other build --remote "$1""#;
    let mut command = std::process::Command::new("sh");
    command.current_dir(fresh.path("")).args(["-c", script, env!("CARGO_BIN_EXE_elab"), &location]);
    Run::of(&mut command).expect(0, "3 cached");
}

const TWO_PROOFS: &str =
    "constants (p q : Type.{0}) (holds_p : p) (holds_q : q)\ntheorem claim : p := holds_p\n";

/// The two are equally long.
fn replaced(bytes: &[u8], old: &[u8], new: &[u8]) -> Vec<u8> {
    let start = bytes.windows(old.len()).position(|window| window == old).unwrap();
    [&bytes[..start], new, &bytes[start + old.len()..]].concat()
}

/// A project with a remote cache in which `claim` is proved by `holds_q`, and every hash is right.
fn forged() -> (Scratch, Scratch, String) {
    let project = project();
    project.write("high.lean", format!("{HIGH}{TWO_PROOFS}"));
    let (folder, location) = remote_of(&project);
    project.run(&["cache", "clean"]);
    let remote = Remote::new(&location, None, std::time::Duration::from_secs(60)).unwrap();
    let keys =
        folder.files("ac").into_iter().map(|(name, _)| Digest::from_hex(name.to_str().unwrap()).unwrap());
    for (key, offer) in keys.map(|key| (key, remote.offer(key).unwrap())).collect::<Vec<_>>() {
        let mut bytes = remote.artifact(&offer).unwrap();
        let artifact = Artifact::open(bytes.clone()).unwrap();
        let Some((_, claim)) = artifact.slots().into_iter().find(|(name, _)| name.to_string() == "claim")
        else {
            continue;
        };
        let genuine = claim.proof.unwrap().get().unwrap();
        let forgery: Proof = decode(&replaced(&encode(&genuine), b"holds_p", b"holds_q")).unwrap();
        bytes = replaced(&decompress(&bytes).unwrap(), &encode(&genuine), &encode(&forgery));
        bytes = compress(&replaced(&bytes, &genuine.fingerprint().0, &forgery.fingerprint().0)).unwrap();
        let proofs = Artifact::open(bytes.clone()).unwrap().audit().unwrap().proofs;
        remote
            .put(offer.source, key, &Summary { artifact: Blob::of(&bytes), proofs, ..offer.summary }, &bytes)
            .unwrap();
    }
    (project, folder, location)
}

#[test]
fn a_forged_proof_is_rejected_unless_the_remote_is_trusted() {
    let (project, _folder, location) = forged();
    let run = build_with_token(&project, TOKEN, &["--remote", &location]);
    assert_one_warning(&run, "'claim' that the kernel rejects");
    assert_eq!(run.modules()[2], "high.lean built");
    project.run(&["cache", "clean"]);
    assert_eq!(project.build(&["--remote", &location, "--trust-remote"]).modules(), ALL_CACHED);
    let run = project.run(&["check"]);
    assert!(
        run.status == 1 && run.stderr.contains("high.lean:4:8: error: the kernel rejects 'claim'"),
        "{}",
        run.stderr
    );
}

#[test]
fn a_forged_proof_is_not_reused_for_a_changed_module() {
    let (project, _folder, location) = forged();
    project.write("high.lean", format!("{HIGH}{TWO_PROOFS}-- a comment"));
    let run = project.build(&["--remote", &location]);
    assert_one_warning(&run, "'claim' that the kernel rejects");
    assert_eq!(run.elaborated(), 1);
}
