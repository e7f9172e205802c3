//! `priscian lexicon`.

use super::{Lexicons, print, say};
use crate::collatinus::{install::install, own_folder};
use crate::{Error, Result, Tagger};
use clap::Subcommand;
use priscian_lemmatiser::Status;

#[derive(Subcommand)]
pub enum Lexicon {
    /// Put the Collatinus lexicon where Priscian finds it; needs no root
    Install {
        /// A folder, a .deb file, a mirror's address, or `debian` [default: upstream, or else Debian's package]
        #[arg(long, value_name = "SOURCE")]
        from: Option<String>,
    },
    /// Count the linked, doubtful and unlinked lemmata, and list them
    Align {
        /// Which to list, with tabs between the columns
        #[arg(long, value_name = "STATUS", value_delimiter = ',', value_parser = STATUSES.map(|status| status.1))]
        list: Vec<String>,
        #[command(flatten)]
        lexicons: Lexicons,
    },
}

const STATUSES: [(Status, &str, &str); 5] = [
    (Status::Linked, "linked", "same headword, and the forms agree"),
    (Status::Doubtful, "doubtful", "linked, but the headword differs, few forms agree, or another entry fits as well"),
    (Status::Overridden, "overridden", "set by --links"),
    (Status::Unlinked, "unlinked", "in the model only"),
    (Status::New, "new", "in Collatinus only; tagged with NewLemma=Yes"),
];

impl Lexicon {
    pub(super) fn run(&self) -> Result<()> {
        match self {
            Self::Install { from } => {
                let folder =
                    own_folder().ok_or_else(|| Error::Other("there is no home folder to install into".into()))?;
                let lemmata = install(from.as_deref(), &folder, |notice| say(notice))?;
                say(format_args!(
                    "installed {lemmata} lemmata in {}. Collatinus is by Yves Ouvrard and Philippe Verkerk, under the GPL",
                    folder.display()
                ));
                Ok(())
            }
            Self::Align { list, lexicons } => align(&Tagger::new(&lexicons.options())?, list),
        }
    }
}

fn align(tagger: &Tagger, listed: &[String]) -> Result<()> {
    let (aligned, _) = tagger
        .collatinus
        .as_ref()
        .ok_or_else(|| Error::Other("Collatinus is not in use; run 'priscian lexicon install'".into()))?;
    let mut links = aligned.report(&tagger.model.lexicon);
    links.sort_by_key(|link| std::cmp::Reverse(link.count));
    let mut text = String::from(if listed.is_empty() { "" } else { "status\tcollatinus\tlemma\tcount\n" });
    for (status, name, meaning) in STATUSES {
        let links = links.iter().filter(|link| link.status == status);
        if listed.is_empty() {
            text += &format!("{:>7} {name:<11} {meaning}\n", links.count());
        } else if listed.iter().any(|wanted| wanted == name) {
            text.extend(links.map(|link| format!("{name}\t{}\t{}\t{}\n", link.key, link.lemma, link.count)));
        }
    }
    print(&text)
}
