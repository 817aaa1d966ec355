//! What a script may ask of the world. The interpreter touches no file, clock or program itself.

/// The surroundings of a running script.
pub trait Host {
    /// Shows a piece of the script's output. Pieces carry their own line ends.
    fn print(&mut self, text: &str);

    /// Tells the user something about the run that is no part of the script's output. The sentence
    /// has no line end.
    fn notice(&mut self, _sentence: &str) {}

    /// The library that `LIB "name";` loads, with `name` as written but for an added `.lib`.
    fn library(&mut self, _name: &str) -> Option<Library> {
        None
    }

    /// What the interpreter calls in place of [`Host::library`], so that a host can say why it
    /// does not read a library that is there. The error is a sentence for the user.
    fn try_library(&mut self, name: &str) -> Result<Option<Library>, String> {
        Ok(self.library(name))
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

    /// Whether there is a file or folder of this name, for `status`. What the script has written
    /// counts. The error is a sentence for the user.
    fn file_exists(&mut self, _path: &str) -> Result<bool, String> {
        Err("a script cannot look for files here; use `lasker run`".to_owned())
    }

    /// The next line that the user types, with its line end, for `pause` and `read("")`. `None`
    /// at the end of the input, and where nobody can type.
    fn read_line(&mut self) -> Option<String> {
        None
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
