//! The lines of a proof. Each is a word, and then two names or some groups of numbers.

use std::io::{BufRead, Read};

use super::effort::{Refusal, require};

/// Numbers take about so many times the memory of their text, at worst.
const EXPANSION: usize = 32;

pub(super) struct Lines<'a> {
    source: &'a mut dyn BufRead,
    longest: usize,
    /// The present line, without its end, and its number from 1. The line is empty at the end of the file.
    line: String,
    pub(super) number: usize,
}

impl<'a> Lines<'a> {
    /// It stands before the first line. No line may take more than so much memory.
    pub(super) fn new(source: &'a mut dyn BufRead, memory: usize) -> Self {
        Self { source, longest: memory / EXPANSION, line: String::new(), number: 0 }
    }

    pub(super) fn advance(&mut self) -> Result<(), Refusal> {
        self.line.clear();
        self.number += 1;
        let read = self.source.take(self.longest as u64).read_line(&mut self.line);
        let length = read.map_err(|error| Refusal::Fault(format!("it cannot be read ({error})")))?;
        if length == self.longest {
            return Err(Refusal::TooLarge);
        } else if length > 0 {
            require(self.line.pop() == Some('\n'), || "the file ends within this line".into())?;
            require(!self.line.is_empty(), || "the line is empty".into())?;
        }
        Ok(())
    }

    /// The first word; empty at the end of the file.
    pub(super) fn word(&self) -> &str {
        self.line.split(' ').next().unwrap_or_default()
    }

    fn rest(&self) -> &str {
        &self.line[self.word().len()..]
    }

    /// The one number after a word that must be there.
    pub(super) fn number_after(&self, word: &str) -> Result<u64, Refusal> {
        require(!self.line.is_empty(), || "the file is cut short".into())?;
        require(self.word() == word, || format!("a line that starts with `{word}` is due"))?;
        match &self.groups()?[..] {
            [group] if group.len() == 1 => Ok(group[0]),
            _ => Err(Refusal::Fault(format!("`{word}` takes one number"))),
        }
    }

    /// The groups of numbers after the word. None is empty.
    pub(super) fn groups(&self) -> Result<Vec<Vec<u64>>, Refusal> {
        let number = |text: &str| text.parse().ok().filter(|_| !text.starts_with('+'));
        let group = |text: &str| text.strip_prefix(' ')?.split(' ').map(number).collect::<Option<Vec<_>>>();
        if self.rest().is_empty() {
            return Ok(Vec::new());
        }
        let groups = self.rest().split(';').map(group).collect::<Option<_>>();
        groups.ok_or_else(|| {
            Refusal::Fault("whole numbers of up to 64 bits are due, each after one space".into())
        })
    }

    /// The two JSON strings after the word.
    pub(super) fn names(&self) -> Result<[String; 2], Refusal> {
        let names = serde_json::Deserializer::from_str(self.rest()).into_iter::<String>().take(3);
        let names = names.collect::<Result<Vec<_>, _>>().ok().and_then(|names| names.try_into().ok());
        names.ok_or_else(|| Refusal::Fault("a user and a permission are due, as JSON strings".into()))
    }
}

/// The numbers of a group that must have so many.
pub(super) fn exactly<const COUNT: usize>(group: &[u64]) -> Result<[u64; COUNT], Refusal> {
    group.try_into().map_err(|_| Refusal::Fault(format!("a group of {COUNT} numbers is due")))
}
