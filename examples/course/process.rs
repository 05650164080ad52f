//! Runs an answer in a process of its own, since a first try at a parser may never return.
//!
//! The other end is `calls/serve.rs`.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::PathBuf;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex};
use std::time::Duration;
use std::{mem, thread};

use crate::wire::{self, Reply};

/// Of what one call prints, only this many of the last bytes are kept.
const LONGEST_OUTPUT: usize = 16 * 1024;

/// How a call ended.
pub enum Ending {
    Replied(Reply),
    Overflowed,
    Exited(ExitStatus),
    TimedOut(Duration),
}

pub struct Run {
    pub ending: Ending,
    /// What it wrote on either stream.
    pub printed: String,
}

/// A compiled answer. Its process is started again whenever a call has ended it.
pub struct Answer {
    program: PathBuf,
    patience: Duration,
    process: Option<Process>,
}

impl Answer {
    pub fn new(program: PathBuf, patience: Duration) -> Answer {
        Answer { program, patience, process: None }
    }

    pub fn call(&mut self, name: &str, arguments: &[String]) -> io::Result<Run> {
        let mut process = self.process.take().map_or_else(|| self.start(), Ok)?;
        let fields = [&process.mark, name].into_iter().chain(arguments.iter().map(String::as_str));
        let request = wire::join(fields) + "\n";
        // If the process has gone, waiting for its reply says so.
        process.child.stdin.as_ref().expect("it is piped").write_all(request.as_bytes()).ok();

        let reply = process.replies.recv_timeout(self.patience);
        let printed = mem::take(&mut *process.printed.lock().expect("reading does not panic"));
        let printed = String::from_utf8_lossy(&printed).trim_end().to_string();
        let ending = match reply {
            Ok(reply) => {
                self.process = Some(process);
                Ending::Replied(reply)
            }
            Err(RecvTimeoutError::Timeout) => Ending::TimedOut(self.patience),
            Err(_) if printed.contains("overflowed its stack") => Ending::Overflowed,
            Err(_) => Ending::Exited(process.end()?),
        };
        Ok(Run { ending, printed })
    }

    fn start(&self) -> io::Result<Process> {
        let (reader, writer) = io::pipe()?;
        let child = Command::new(&self.program)
            .stdin(Stdio::piped())
            .stdout(writer.try_clone()?)
            .stderr(writer)
            .spawn()?;
        let mark = format!("{:032x}", fastrand::u128(..));
        let (sender, replies) = mpsc::channel();
        let printed: Arc<Mutex<Vec<u8>>> = Arc::default();
        let (their_mark, their_printed) = (mark.clone(), printed.clone());
        thread::spawn(move || sort_output(reader, &their_mark, &sender, &their_printed));
        Ok(Process { child, mark, replies, printed })
    }
}

struct Process {
    child: Child,
    mark: String,
    replies: Receiver<Reply>,
    printed: Arc<Mutex<Vec<u8>>>,
}

impl Process {
    fn end(&mut self) -> io::Result<ExitStatus> {
        self.child.kill()?;
        self.child.wait()
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        self.end().ok();
    }
}

/// Tells the replies from what the answer prints, until the process ends.
fn sort_output(
    output: impl Read,
    mark: &str,
    replies: &Sender<Reply>,
    printed: &Mutex<Vec<u8>>,
) -> io::Result<()> {
    let mut output = BufReader::new(output);
    loop {
        let mut line: Vec<u8> = Vec::new();
        if output.by_ref().take(LONGEST_OUTPUT as u64).read_until(b'\n', &mut line)? == 0 {
            return Ok(());
        }
        if line.starts_with(mark.as_bytes()) {
            if !line.ends_with(b"\n") {
                output.read_until(b'\n', &mut line)?;
            }
            let line = String::from_utf8_lossy(&line[mark.len()..]);
            let reply = Reply::from_line(line.trim_end_matches('\n'));
            replies.send(reply.ok_or(io::ErrorKind::InvalidData)?).ok();
        } else {
            let mut printed = printed.lock().expect("taking it does not panic");
            printed.extend(line);
            let excess = printed.len().saturating_sub(LONGEST_OUTPUT);
            printed.drain(..excess);
        }
    }
}
