//! Why the command ends without an answer, and its exit status then.

use std::io;
use std::process::ExitCode;

use crate::display;

pub enum Failure {
    Input(String),
    Usage(String),
    Output(io::Error),
}

pub type Result<T> = std::result::Result<T, Failure>;

impl From<mkb::Error> for Failure {
    fn from(error: mkb::Error) -> Self {
        match error {
            mkb::Error::Argument(message) => Failure::Usage(message),
            other => Failure::Input(other.to_string()),
        }
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Failure::Output(error)
    }
}

impl Failure {
    pub fn report(self) -> ExitCode {
        let (status, message) = match self {
            // The reader, such as `head`, has what it wanted.
            Failure::Output(error) if error.kind() == io::ErrorKind::BrokenPipe => return ExitCode::SUCCESS,
            Failure::Output(error) => (1, format!("cannot write the output: {error}")),
            Failure::Input(message) => (1, message),
            Failure::Usage(message) => (2, message),
        };
        format!("error: {message}").lines().for_each(display::tell);
        ExitCode::from(status)
    }
}
