//! The program as its users run it. This is one test target, since each costs a link.

mod answers;
mod certificates;
mod explain;
mod json;
mod layers;
mod manual;
mod pasted;
mod products;
mod radicals;
mod roots;
mod sizes;
mod streams;

use std::io::Write;
use std::process::{Child, Command, Stdio};

struct Run {
    out: String,
    err: String,
    status: i32,
}

impl Run {
    fn json(&self) -> Vec<serde_json::Value> {
        self.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }
}

/// The program with these arguments, split as a shell would.
fn scinde(arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_scinde"));
    command.args(shlex::split(arguments).unwrap());
    command
}

fn start(command: &mut Command) -> Child {
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

fn finish(mut child: Child, input: &[u8]) -> Run {
    let stdin = child.stdin.take();
    let output = std::thread::scope(|scope| {
        // The program may rightly stop before it has read everything.
        scope.spawn(|| stdin.map(|mut stdin| stdin.write_all(input)));
        child.wait_with_output().unwrap()
    });
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Run { out: text(output.stdout), err: text(output.stderr), status: output.status.code().unwrap() }
}

fn run(arguments: &str, input: impl AsRef<[u8]>) -> Run {
    finish(start(&mut scinde(arguments)), input.as_ref())
}
