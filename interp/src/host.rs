//! What a script may ask of the world. The interpreter touches no file, clock or program itself.

/// The surroundings of a running script.
pub trait Host {
    /// Shows a piece of the script's output. Pieces carry their own line ends.
    fn print(&mut self, text: &str);

    /// The library that `LIB "name";` loads, with `name` as written but for an added `.lib`.
    fn library(&mut self, _name: &str) -> Option<Library> {
        None
    }

    /// The file that `< "name";` reads. The error is a sentence for the user.
    fn include(&mut self, name: &str) -> Result<Library, String> {
        Ok(Library { path: name.to_owned(), text: self.read_file(name)? })
    }

    /// The `.singularrc` that runs before the script.
    fn startup(&mut self) -> Option<Library> {
        None
    }

    /// The text of a file, for `read`. The error is a sentence for the user.
    fn read_file(&mut self, _path: &str) -> Result<String, String> {
        Err("a script cannot read files here; use `lasker run`".to_owned())
    }

    /// The bytes that the program holds, for `memory`. `None` if nothing counts them.
    fn memory_in_use(&self) -> Option<usize> {
        None
    }

    /// Replaces a file or appends to it, for `write`. The error is a sentence for the user.
    fn write_file(&mut self, _path: &str, _text: &str, _append: bool) -> Result<(), String> {
        Err("a script cannot write files here; use `lasker run`".to_owned())
    }
}

/// The source of a library, or of a file that is included.
#[derive(Clone, Debug)]
pub struct Library {
    /// Where it was found; errors inside the library name it.
    pub path: String,
    pub text: String,
}
