//! The start of a JSON input as a tree, from which its paths are learnt.

use anyhow::Result;

use super::tokens::{CutShort, Token, Tokens};

/// A value, which lacks its end if the sample stops inside it.
pub(super) enum Sampled {
    Null,
    Scalar(String),
    Array(Vec<Sampled>),
    Object(Vec<(String, Sampled)>),
}

/// Whether a scalar is `true` or `false`.
pub(super) fn is_flag(text: &str) -> bool {
    matches!(text, "true" | "false")
}

/// The one document in some bytes, or an array of all. Unless they are `whole`, they may break off anywhere.
pub(super) fn parse(bytes: &[u8], whole: bool) -> Result<Sampled> {
    let mut parser = SampleParser { tokens: Tokens::new(bytes), whole, is_over: false };
    let mut documents = Vec::new();
    while !parser.is_over && parser.tokens.next_document()? {
        documents.extend(parser.value()?);
    }
    Ok(if documents.len() == 1 {
        documents.remove(0)
    } else {
        Sampled::Array(parser.without_torn_item(documents))
    })
}

struct SampleParser<'a> {
    tokens: Tokens<&'a [u8]>,
    whole: bool,
    is_over: bool,
}

impl SampleParser<'_> {
    /// Where the sample breaks off, all that is open ends.
    fn next(&mut self) -> Result<Token> {
        if self.is_over {
            return Ok(Token::End);
        }
        let token = self.tokens.next();
        self.is_over = !self.whole && token.as_ref().is_err_and(|error| error.is::<CutShort>());
        if self.is_over { Ok(Token::End) } else { token }
    }

    /// The item in which the sample breaks off would seem to lack keys, so it counts only if it is alone.
    fn without_torn_item(&self, mut items: Vec<Sampled>) -> Vec<Sampled> {
        if self.is_over && items.len() > 1 {
            items.pop();
        }
        items
    }

    /// The next value, unless its array ends here.
    fn value(&mut self) -> Result<Option<Sampled>> {
        Ok(Some(match self.next()? {
            Token::End | Token::Key => return Ok(None),
            Token::Null => Sampled::Null,
            Token::Scalar => Sampled::Scalar(self.tokens.text().to_owned()),
            Token::Array => {
                let mut items = Vec::new();
                while let Some(item) = self.value()? {
                    items.push(item);
                }
                Sampled::Array(self.without_torn_item(items))
            }
            Token::Object => {
                let mut members = Vec::new();
                while self.next()? == Token::Key {
                    let key = self.tokens.text().to_owned();
                    members.extend(self.value()?.map(|value| (key, value)));
                }
                Sampled::Object(members)
            }
        }))
    }
}
