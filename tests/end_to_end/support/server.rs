//! Servers on loopback for the tests of the remote cache: a real nginx, and one that answers as it is told.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::process::{Command, Stdio};
use std::sync::Arc;
use std::time::Duration;

use parking_lot::Mutex;

use crate::support::scratch::{Scratch, Stopped};

pub const TOKEN: &str = "the-secret-token";

/// It takes `PUT` only with [`TOKEN`].
pub struct Nginx {
    pub url: String,
    _process: Stopped,
    _folder: Scratch,
}

impl Nginx {
    /// `None` if nginx is not installed.
    pub fn start() -> Option<Nginx> {
        let (folder, address) = (Scratch::with(&[]), listen().local_addr().unwrap());
        let temporary = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"]
            .map(|it| format!("{it}_temp_path {it};"))
            .concat();
        let configuration = format!(
            "daemon off; master_process off; pid pid; error_log error.log; events {{}}
            http {{
              access_log off; {temporary}
              server {{
                listen {address}; root files;
                dav_methods PUT; create_full_put_path on; client_max_body_size 0;
                set $call \"$request_method $http_authorization\";
                if ($call !~ \"^(GET|HEAD|PUT Bearer {TOKEN}$)\") {{ return 401; }}
              }}
            }}"
        );
        folder.write("nginx.conf", configuration);
        let spawn = |program| {
            let mut command = Command::new(program);
            command.arg("-p").arg(folder.path("")).args(["-c", "nginx.conf", "-e", "error.log"]);
            command.stdout(Stdio::null()).spawn().ok()
        };
        let mut process = Stopped(["nginx", "/usr/sbin/nginx"].into_iter().find_map(spawn)?);
        while TcpStream::connect(address).is_err() {
            assert!(process.0.try_wait().unwrap().is_none(), "nginx did not start");
            std::thread::sleep(Duration::from_millis(10));
        }
        Some(Nginx { url: format!("http://{address}/team"), _process: process, _folder: folder })
    }
}

/// The address of a server that calls `answer` with the head of each request, and sends what it gives.
/// With `None` it keeps the connection open and says nothing.
pub fn scripted(answer: impl Fn(&str) -> Option<String> + Send + 'static) -> String {
    let listener = listen();
    let url = format!("http://{}", listener.local_addr().unwrap());
    std::thread::spawn(move || {
        let mut silent = Vec::new();
        for mut stream in listener.incoming().map(Result::unwrap) {
            let mut reader = BufReader::new(&stream);
            let lines: Vec<_> =
                (&mut reader).lines().map_while(Result::ok).take_while(|it| !it.is_empty()).collect();
            let length = lines.iter().find_map(|line| line.strip_prefix("content-length: ")?.parse().ok());
            std::io::copy(&mut reader.take(length.unwrap_or(0)), &mut std::io::sink()).ok();
            match answer(&lines.join("\n")) {
                Some(text) => _ = stream.write_all(text.as_bytes()),
                None => silent.push(stream),
            }
        }
    });
    url
}

/// As [`scripted`], with the heads of the requests so far.
pub fn recording(
    answer: impl Fn(&str) -> Option<String> + Send + 'static,
) -> (String, Arc<Mutex<Vec<String>>>) {
    let heads = Arc::new(Mutex::new(Vec::new()));
    let record = heads.clone();
    let url = scripted(move |head| {
        record.lock().push(head.to_owned());
        answer(head)
    });
    (url, heads)
}

pub fn response(status: u16, body: &str) -> Option<String> {
    Some(format!("HTTP/1.1 {status} -\r\nConnection: close\r\nContent-Length: {}\r\n\r\n{body}", body.len()))
}

fn listen() -> TcpListener {
    TcpListener::bind("127.0.0.1:0").unwrap()
}
