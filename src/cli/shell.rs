//! `priscian completions` and `priscian manual`.

use super::{Command, print};
use crate::{Error, Result};
use clap::CommandFactory;
use clap_complete::Shell;
use clap_mangen::Man;

pub fn completions(shell: Shell) -> Result<()> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Command::command(), "priscian", &mut script);
    print(&String::from_utf8_lossy(&script))
}

/// Each command becomes a section, with its own sections as subsections.
fn sections(command: &clap::Command, page: &mut String) -> std::io::Result<()> {
    for inner in command.get_subcommands().filter(|inner| inner.get_name() != "help") {
        let (own, mut roff) = (Man::new(inner.clone()), Vec::new());
        own.render_synopsis_section(&mut roff)?;
        own.render_description_section(&mut roff)?;
        own.render_options_section(&mut roff)?;
        *page += &format!(
            ".SH \"{}\"\n{}",
            inner.get_bin_name().unwrap_or_default().to_uppercase(),
            String::from_utf8_lossy(&roff).replace(".SH ", ".SS ")
        );
        page.extend(inner.get_after_help().map(|examples| {
            format!(
                ".PP\n.nf\n{}\n.fi\n",
                examples.to_string().replace('\\', "\\e").replace('-', "\\-").replace('\'', "\\(aq")
            )
        }));
        sections(inner, page)?;
    }
    Ok(())
}

/// One page for all commands.
pub fn manual() -> Result<()> {
    let mut command = Command::command();
    command.build();
    let render = || {
        let (whole, mut head) = (Man::new(command.clone()), Vec::new());
        whole.render_title(&mut head)?;
        whole.render_name_section(&mut head)?;
        whole.render_synopsis_section(&mut head)?;
        let mut page = String::from_utf8_lossy(&head).into_owned();
        sections(&command, &mut page).map(|()| page)
    };
    print(&render().map_err(|source| Error::io("the manual", source))?)
}
