//! Writes a result whole, or not at all.

use std::fs::{self, File, OpenOptions};
use std::hash::{BuildHasher, RandomState};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use same_file::Handle;

use crate::Failure;

/// Where a result goes.
pub(crate) enum Output {
    Standard,
    /// A file, which is replaced by renaming a finished draft over it.
    File(PathBuf),
    /// A device or a pipe, which cannot be replaced.
    Stream(PathBuf),
}

impl Output {
    /// Makes sure that the result can be written, before any time is spent on it, and over none of the `inputs`.
    pub(crate) fn prepare(path: Option<&Path>, inputs: impl IntoIterator<Item: AsRef<Path>>) -> Result<Self, Failure> {
        let Some(path) = path.filter(|&path| path != Path::new("-")) else { return Ok(Self::Standard) };
        Self::probe(path, inputs).map_err(|error| format!("cannot write {}: {error}", path.display()).into())
    }

    fn probe(path: &Path, inputs: impl IntoIterator<Item: AsRef<Path>>) -> io::Result<Self> {
        let is_folder = || io::Error::other("it names a folder. Give --out a file's name");
        let target = match fs::metadata(path) {
            Ok(found) if found.is_dir() => return Err(is_folder()),
            Ok(found) if !found.is_file() => return Ok(Self::Stream(path.to_owned())),
            Ok(_) => OpenOptions::new().append(true).open(path).and_then(|_| fs::canonicalize(path))?,
            Err(_) if path.to_string_lossy().ends_with(std::path::is_separator) => return Err(is_folder()),
            Err(error) if error.kind() == io::ErrorKind::NotFound => path.to_owned(),
            Err(error) => return Err(error),
        };
        let is_target = |input: &Path| match input == Path::new("-") {
            true => Handle::stdin().is_ok_and(|input| Handle::from_path(&target).is_ok_and(|target| input == target)),
            false => fs::canonicalize(input).is_ok_and(|input| input == target),
        };
        if inputs.into_iter().any(|input| is_target(input.as_ref())) {
            return Err(io::Error::other("it is one of the inputs, which would be lost. Give --out another name"));
        }
        let draft = draft_of(&target);
        File::create_new(&draft)?;
        fs::remove_file(&draft)?;
        Ok(Self::File(target))
    }

    /// If a file cannot be written after all, a result that is text goes to standard output so that it is not lost.
    pub(crate) fn write(&self, result: impl AsRef<[u8]>) -> Result<(), Failure> {
        self.write_or_rescue(result.as_ref(), || result.as_ref().to_vec())
    }

    /// The same, where another form of the result is the one to `rescue`.
    pub(crate) fn write_or_rescue(&self, bytes: &[u8], rescue: impl FnOnce() -> Vec<u8>) -> Result<(), Failure> {
        let (path, written) = match self {
            Self::Standard => return print(bytes).map_err(|error| format!("cannot write the result: {error}").into()),
            Self::File(path) => (path, replace(path, bytes)),
            Self::Stream(path) => (path, fs::write(path, bytes)),
        };
        written.map_err(|error| {
            let rescue = if String::from_utf8(rescue()).is_ok_and(|text| print(text.as_bytes()).is_ok()) {
                ". The result went to standard output instead"
            } else {
                ""
            };
            format!("cannot write {}: {error}{rescue}", path.display()).into()
        })
    }
}

fn print(bytes: &[u8]) -> io::Result<()> {
    let mut out = io::stdout().lock();
    out.write_all(bytes).and_then(|()| out.flush())
}

/// Makes a write past `ulimit -f` fail as on a full disk, and not end the process. Threads inherit this.
pub(crate) fn survive_size_limit() {
    #[cfg(unix)]
    let _ = nix::sys::signal::SigSet::from(nix::sys::signal::SIGXFSZ).thread_block();
}

/// The name is drawn by lot: in a container each run has the same process id, and a killed one may leave its draft.
fn draft_of(path: &Path) -> PathBuf {
    path.with_file_name(format!(".fieldday-{:016x}.tmp", RandomState::new().hash_one(path)))
}

pub(crate) fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let draft = draft_of(path);
    let file = File::create_new(&draft)?;
    let finish = |mut file: File| {
        if let Ok(old) = fs::metadata(path) {
            file.set_permissions(old.permissions())?;
        }
        file.write_all(bytes)?;
        file.sync_all()
    };
    finish(file).and_then(|()| fs::rename(&draft, path)).inspect_err(|_| drop(fs::remove_file(&draft)))
}
