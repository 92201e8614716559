use std::path::Path;

/// As in docs/architecture.md. The small files beside them serve all.
const FOLDERS: &str =
    "graph model spectral search prepare generate vb measures scan select track inference mmb layout text formats";

fn source(path: &Path) -> String {
    match path.read_dir() {
        Ok(entries) => entries.map(|entry| source(&entry.unwrap().path())).collect(),
        Err(_) => std::fs::read_to_string(path.with_extension("rs")).unwrap(),
    }
}

#[test]
fn a_folder_uses_only_those_before_it() {
    let folders: Vec<&str> = FOLDERS.split(' ').collect();
    for (at, folder) in folders.iter().enumerate() {
        let text = source(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src").join(folder));
        let code: String = text.lines().filter(|line| !line.trim().starts_with("//")).collect();
        for later in &folders[at + 1..] {
            assert!(!code.contains(&format!("crate::{later}::")), "{folder} uses {later}");
        }
    }
}
