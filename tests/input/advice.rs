//! Follows the advice of refusals and warnings through a shell, as a user who pastes it would.

use crate::reading::MINE;
use crate::support::{Folder, PROGRAM, Pairs, Run, granted};

const OFFER: &str = "rolemin inspect ";

/// A file named `in`.
pub(crate) struct Export(pub(crate) Folder);

impl Export {
    pub(crate) fn new(content: impl AsRef<[u8]>) -> Self {
        let folder = Folder::with_input("");
        folder.write("in", content);
        Self(folder)
    }

    /// Runs the program with a command and arguments that a shell splits.
    pub(crate) fn shell(&self, command: &str, arguments: &str) -> Run {
        Run::of(self.0.command("sh").args(["-c", &format!("\"$0\" {command} {arguments}"), PROGRAM]))
    }

    fn pairs(&self, arguments: &str) -> Pairs {
        granted(&self.shell(MINE, arguments).exits(0).json())
    }

    /// The arguments of each command that a refusal offers. Each must work, and give the counts in its comment.
    #[track_caller]
    pub(crate) fn offers(&self, refusal: &Run) -> Vec<String> {
        let offers: Vec<_> =
            refusal.stderr.lines().filter_map(|line| line.trim().strip_prefix(OFFER)).collect();
        assert!(refusal.status == Some(2) && (1..=4).contains(&offers.len()), "{refusal:#?}");
        for offer in &offers {
            let (_, comment) = offer.rsplit_once("  # ").unwrap();
            let counts = comment.split(':').next().unwrap();
            self.shell("inspect", offer).exits(0).prints(&format!("\n{counts}\n"));
        }
        offers.into_iter().map(String::from).collect()
    }

    /// Asserts that the file is refused, and that an offered command reads exactly these pairs.
    #[track_caller]
    pub(crate) fn is_offered_as(&self, options: &str, pairs: &Pairs) {
        let refusal = self.shell("inspect in", options);
        assert!(self.offers(&refusal).iter().any(|offer| self.pairs(offer) == *pairs), "{}", refusal.stderr);
    }

    /// Asserts that the file gives exactly these pairs, with no question and no warning.
    #[track_caller]
    pub(crate) fn is_read_as(&self, options: &str, pairs: &Pairs) {
        let run = self.shell(MINE, &format!("in {options}")).exits(0).without_warning();
        assert_eq!(granted(&run.json()), *pairs);
    }

    /// Asserts that a warning has these words, and that its cure reads exactly these pairs.
    #[track_caller]
    pub(crate) fn is_cured_to(&self, options: &str, words: &str, pairs: &Pairs) {
        let run = self.shell("inspect in", options).exits(0).warns(words);
        let warning = run.stderr.lines().find(|line| line.contains(words)).unwrap();
        let arguments = match warning.split_once(OFFER) {
            Some((_, arguments)) => arguments.to_owned(),
            None => format!("in {options} {}", warning.rsplit_once("pass ").unwrap().1),
        };
        assert_eq!(self.pairs(&arguments), *pairs, "{warning}");
    }
}
