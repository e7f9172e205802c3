//! Fetches a published lexicon into the user's data folder.

use super::places;
use crate::{Location, Options};
use priscian_corpus::{Error, Result, limits};
use priscian_lemmatiser::collatinus::{Dictionary, FILES, Layer, is_translation};
use sha2::{Digest, Sha256};
use std::io::{BufReader, Read, Write};
use std::path::Path;
use std::time::Duration;

const UPSTREAM: &str =
    "https://raw.githubusercontent.com/biblissima/collatinus/e1fef78818b5c5f8e7f9754cf58f50062b30abff/bin/data";
/// The SHA-256 of each file at that commit.
const PINNED: [(&str, &str); 8] = [
    ("modeles.la", "6f462eed98fe6e16389c52222700ae4de354de759d04b4987ef0cabae39a1697"),
    ("lemmes.la", "0b926602f943f80d3ab04819532f5400e1a37c896c523177f7ca589fa52fe135"),
    ("lem_ext.la", "565c731af4d90731b539a3a9aa4beeeed6ef9396a75264f41ee9c8dacbd8c21e"),
    ("irregs.la", "957e1ba45af28c50cc4f3d4d5f49c5ab7e6dc8bcd4a505f9309af6145a7f7791"),
    ("lemmes.en", "66cab61aa8dcf754a8e61ec65820314e10c156882d0bb8ad22c3fe6b7072ab9e"),
    ("lemmes.fr", "a6b7f148a23fa57f62e382eea2195b169077917e5e94c3badda4443582b57d44"),
    ("lemmes.de", "48a057869c20597ba198246f5a24554997fb2c5d6698438aa73646d3ddc8705d"),
    ("lem_ext.en", "b4391b901eeb8883f9e5eb74c2f03d01b8b0d1986c83c9c52ed9e814630cc1fe"),
];
const BANK_UPSTREAM: &str = "https://raw.githubusercontent.com/CIRCSE/LiLa_Lemma-Bank/9dc1b202/rdf";
const BANK_PINNED: [(&str, &str); 1] =
    [("lemmaBank.gz", "b9da4605cc0ef998569a2b9ec3af1aa75c5cba8c7253235db014fdb7e04fbd4b")];

type Contents = Vec<(String, Vec<u8>)>;

fn is_address(source: &str) -> bool {
    source.starts_with("http://") || source.starts_with("https://")
}

fn read(path: &Path) -> Result<Vec<u8>> {
    std::fs::read(path).map_err(|source| Error::io(path.display(), source))
}

/// Installs from a folder, a `.deb` file, a mirror's address or `debian`; with no source, from
/// upstream or else from Debian. Returns the number of lemmata.
pub(crate) fn collatinus(source: Option<&str>, target: &Path, notice: impl Fn(&str)) -> Result<usize> {
    let contents = match source {
        None => download(UPSTREAM, &PINNED).or_else(|error| {
            notice(&format!("{error}; trying Debian's package"));
            from_debian()
        }),
        Some("debian") => from_debian(),
        Some(address) if is_address(address) => download(address, &PINNED),
        Some(path) if Path::new(path).is_dir() => from_folder(&places::data_folder(Path::new(path))),
        Some(path) => from_package(Path::new(path)),
    }?;
    replace(target, &contents, |fresh| Ok(Dictionary::parse(&[Layer::collatinus(fresh)?])?.len()))
}

/// Installs the Lemma Bank from a file, a folder or a mirror's address; with no source, from upstream.
pub(crate) fn bank(source: Option<&str>, target: &Path) -> Result<usize> {
    let model = crate::tagger::load_model(None)?;
    let count = |path: &Path| {
        let options = Options { lila: Location::Path(path.into()), ..Options::default() };
        Ok(super::load_bank(&options, &model)?.map_or(0, |bank| bank.0.size()))
    };
    let contents = match source.unwrap_or(BANK_UPSTREAM) {
        address if is_address(address) => download(address, &BANK_PINNED).map_err(|error| {
            Error::Other(format!(
                "{error}; you can fetch the bank from https://github.com/CIRCSE/LiLa_Lemma-Bank and give it with --from"
            ))
        })?,
        path => {
            // Read it where it lies first, so that a fault is named by the user's own path.
            count(Path::new(path))?;
            let (file, links) = places::bank(&Location::Path(path.into()))?.unwrap_or_default();
            let named = [(places::BANK_FILES[0], Some(file)), (places::BANK_LINKS[0], links)];
            named
                .into_iter()
                .filter_map(|(name, path)| Some(read(&path?).map(|bytes| (name.into(), bytes))))
                .collect::<Result<_>>()?
        }
    };
    replace(target, &contents, count)
}

/// An earlier copy is replaced only by one whose lemmata can be counted.
fn replace(target: &Path, contents: &Contents, count: impl Fn(&Path) -> Result<usize>) -> Result<usize> {
    let fail = |source| Error::io(target.display(), source);
    let parent = target.parent().unwrap_or(Path::new("."));
    std::fs::create_dir_all(parent).map_err(fail)?;
    let staging = tempfile::Builder::new().prefix(".priscian-").tempdir_in(parent).map_err(fail)?;
    let (fresh, old) = (staging.path().join("fresh"), staging.path().join("old"));
    std::fs::create_dir(&fresh).map_err(fail)?;
    contents.iter().try_for_each(|(name, bytes)| std::fs::write(fresh.join(name), bytes)).map_err(fail)?;
    let lemmata = count(&fresh)?;
    if target.exists() {
        std::fs::rename(target, &old).map_err(fail)?;
    }
    std::fs::rename(&fresh, target).inspect_err(|_| _ = std::fs::rename(&old, target)).map_err(fail)?;
    Ok(lemmata)
}

fn from_folder(folder: &Path) -> Result<Contents> {
    let layer = Layer::collatinus(folder)?;
    let names = layer.file_names();
    // Read it where it lies first, so that a fault is named by the user's own path.
    Dictionary::parse(&[layer])?;
    names.into_iter().map(|name| read(&folder.join(&name)).map(|bytes| (name, bytes))).collect()
}

fn download(address: &str, pinned: &[(&'static str, &str)]) -> Result<Contents> {
    let timeouts = ureq::Agent::config_builder()
        .timeout_connect(Some(Duration::from_secs(10)))
        .timeout_global(Some(Duration::from_secs(300)));
    let agent: ureq::Agent = timeouts.build().into();
    let fetch = |&(name, expected): &(&'static str, &str)| {
        let url = format!("{}/{name}", address.trim_end_matches('/'));
        let bytes = agent
            .get(&url)
            .call()
            .and_then(|mut response| response.body_mut().with_config().limit(limits::DOCUMENT_BYTES).read_to_vec());
        let bytes = bytes.map_err(|cause| Error::file(&url, format!("cannot be fetched ({cause})")))?;
        if format!("{:x}", Sha256::digest(&bytes)) != expected {
            return Err(Error::file(&url, "its checksum is not that of the pinned version; nothing was installed"));
        }
        Ok((name.to_string(), bytes))
    };
    pinned.iter().map(fetch).collect()
}

/// `apt-get download` needs no root, uses the user's own mirror, and checks the signature.
fn from_debian() -> Result<Contents> {
    let folder = tempfile::tempdir().map_err(|source| Error::io("a temporary folder", source))?;
    let fail = |cause: &str| {
        Error::Other(format!(
            "'apt-get download collatinus' failed ({}); install from a folder or a .deb file with --from",
            cause.trim()
        ))
    };
    let run = std::process::Command::new("apt-get").args(["download", "collatinus"]).current_dir(&folder).output();
    let run = run.map_err(|cause| fail(&cause.to_string()))?;
    let package =
        folder.path().read_dir().ok().and_then(|mut entries| entries.next()?.ok()).filter(|_| run.status.success());
    from_package(&package.ok_or_else(|| fail(&String::from_utf8_lossy(&run.stderr)))?.path())
}

/// Stops an archive from unpacking without end.
struct Bounded(Vec<u8>);

impl Write for Bounded {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        if (self.0.len() + bytes.len()) as u64 > limits::DOCUMENT_BYTES {
            return Err(std::io::Error::other("it unpacks to more than the limit"));
        }
        self.0.write(bytes)
    }

    fn flush(&mut self) -> std::io::Result<()> {
        Ok(())
    }
}

fn from_package(path: &Path) -> Result<Contents> {
    let file = std::fs::File::open(path).map_err(|source| Error::io(path.display(), source))?;
    let unpack = || -> Result<Contents, Box<dyn std::error::Error>> {
        let (mut archive, mut data) = (ar::Archive::new(file), Bounded(Vec::new()));
        while let Some(member) = archive.next_entry().transpose()? {
            if member.header().identifier() == b"data.tar.xz" {
                lzma_rs::xz_decompress(&mut BufReader::new(member), &mut data)?;
            }
        }
        let mut contents = Vec::new();
        for entry in tar::Archive::new(&data.0[..]).entries()? {
            let (mut entry, mut bytes) = (entry?, Vec::new());
            let inside = entry.path()?.into_owned();
            let name = inside.file_name().unwrap_or_default().to_string_lossy().into_owned();
            if inside.parent().is_some_and(|folder| folder.ends_with("data"))
                && (FILES.contains(&name.as_str()) || is_translation(&name))
            {
                entry.read_to_end(&mut bytes)?;
                contents.push((name, bytes));
            }
        }
        if contents.is_empty() { Err("it holds no lexicon".into()) } else { Ok(contents) }
    };
    unpack().map_err(|cause| Error::file(path.display(), format!("not a Debian package of Collatinus ({cause})")))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_download_must_match_its_checksum() {
        let server = tiny_http::Server::http("127.0.0.1:0").unwrap();
        let address = format!("http://{}/data/", server.server_addr());
        std::thread::spawn(move || {
            for request in server.incoming_requests() {
                let status = if request.url() == "/data/lemmes.la" { 200 } else { 404 };
                request.respond(tiny_http::Response::from_string("abc").with_status_code(status)).unwrap();
            }
        });
        let of_abc = "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad";
        assert_eq!(download(&address, &[("lemmes.la", of_abc)]).unwrap(), [("lemmes.la".to_string(), b"abc".to_vec())]);
        assert!(download(&address, &PINNED[1..2]).unwrap_err().to_string().contains("lemmes.la: its checksum"));
        assert!(
            download(&address, &[("irregs.la", of_abc)])
                .unwrap_err()
                .to_string()
                .contains("irregs.la: cannot be fetched")
        );
    }
}
