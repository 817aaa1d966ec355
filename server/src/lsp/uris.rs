//! From the URIs of the protocol to paths, and back.

use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use lasker_project::files::real_path;
use tower_lsp_server::ls_types::Uri;

/// JupyterLab names a notebook's code by a copy in this folder, which mirrors the user's.
static JUPYTER_COPIES: LazyLock<PathBuf> = LazyLock::new(|| {
    let chosen = std::env::var_os("JP_LSP_VIRTUAL_DIR").filter(|folder| !folder.is_empty());
    chosen.map_or(".virtual_documents".into(), PathBuf::from)
});

/// `None` for a document that is not a file.
pub(crate) fn path_of(uri: &Uri) -> Option<PathBuf> {
    if !uri.scheme().as_str().eq_ignore_ascii_case("file") {
        return None;
    }
    let host =
        uri.authority().map(|it| it.host()).filter(|host| !matches!(*host, "" | "localhost"));
    let path = uri.path().decode().to_string_lossy();
    let path = if cfg!(windows) { windows_path(host, &path) } else { path.into_owned() };
    (!path.is_empty()).then(|| original(Path::new(&path), &JUPYTER_COPIES))
}

/// A share, and a folder of WSL, keep their host.
fn windows_path(host: Option<&str>, path: &str) -> String {
    match host {
        Some(host) => format!("//{host}{path}"),
        None if path.starts_with("//") => path.into(),
        None => path.trim_start_matches('/').into(),
    }
    .replace('/', "\\")
}

/// The file that `path` is a copy of, if it lies in the folder of `copies`.
fn original(path: &Path, copies: &Path) -> PathBuf {
    let Some(folder) = path.ancestors().find(|folder| folder.ends_with(copies)) else {
        return path.to_owned();
    };
    // Jupyter starts its language servers in the folder that it mirrors.
    let mirrored = match copies.is_absolute() {
        true => std::env::current_dir().unwrap_or_default(),
        false => folder.ancestors().nth(copies.components().count()).unwrap_or(folder).to_owned(),
    };
    mirrored.join(path.strip_prefix(folder).unwrap_or(path))
}

/// A file under one of the `roots` is spelled by way of that, as the editor does. Through a link it
/// would otherwise open a second time.
pub(super) fn uri_of(path: &Path, roots: &[PathBuf]) -> Option<Uri> {
    let through = |root: &PathBuf| Some(root.join(path.strip_prefix(real_path(root)).ok()?));
    let path = roots.iter().find_map(through).unwrap_or_else(|| path.to_owned());
    let uri = Uri::from_file_path(path)?;
    // The library writes the host of a share as part of the path.
    match uri.as_str().strip_prefix("file://///").filter(|_| cfg!(windows)) {
        Some(on_share) => format!("file://{on_share}").parse().ok(),
        None => Some(uri),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_path_on_windows_keeps_its_drive_or_its_host() {
        assert_eq!(windows_path(None, "/c:/a b/x.sing"), r"c:\a b\x.sing");
        assert_eq!(windows_path(Some("wsl$"), "/Debian/x.sing"), r"\\wsl$\Debian\x.sing");
        assert_eq!(windows_path(None, "//server/share/x.sing"), r"\\server\share\x.sing");
    }

    #[test]
    fn a_copy_of_jupyter_stands_for_its_original() {
        let of = |path: &str, copies: &str| original(Path::new(path), Path::new(copies));
        assert_eq!(of("/p/tmp/lsp/a/n.ipynb", "tmp/lsp"), Path::new("/p/a/n.ipynb"));
        assert_eq!(of("/p/lsp/n.ipynb", "tmp/lsp"), Path::new("/p/lsp/n.ipynb"));
    }
}
