//! Writing to the standard streams, which may be closed at any time.

use std::io::{self, BufWriter, ErrorKind, Write};

use super::Failure;

/// `text` without the control characters through which a file or a link could drive the terminal.
pub fn printable(text: &str) -> String {
    text.replace(|c: char| c.is_control() && c != '\n', "\u{fffd}")
}

/// Writes a message to standard error. Having nobody to read it is no reason to stop.
pub fn say(message: &str) {
    let _ = writeln!(io::stderr(), "{}", printable(message));
}

/// Lets `write` fill standard output. A reader that leaves early, as `head` does, is no failure.
pub fn output(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Failure> {
    let mut out = BufWriter::new(io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Failure::Failed(format!("cannot write the output: {error}")))
        }
        _ => Ok(()),
    }
}
