//! What `--help` shows last. `.ci/commands.py` runs each line.

pub const GENERAL: &str = "Examples:
  priscian tag caesar.txt -o caesar.conllu
  priscian review caesar.txt
  priscian analyse amasse";

pub const TAG: &str = "Examples:
  priscian tag caesar.txt -o caesar.csv
  priscian tag edition.xml -o tagged.xml
  priscian tag texts/ -o tagged/
  priscian tag caesar.txt --to table --candidates --explain";

pub const REVIEW: &str = "Examples:
  priscian review caesar.txt
  priscian review edition.xml --port 8080 --no-open";

pub const CONVERT: &str = "Examples:
  priscian convert caesar.conllu -o caesar.apn --work C01
  priscian convert caesar.csv --to tei";

pub const TRAIN: &str = "Examples:
  priscian train tagged/ -o my.model --quick
  priscian train caesar.csv --adapt default -o adapted.model";

pub const EVAL: &str = "Examples:
  priscian eval caesar.conllu --html report.html
  priscian eval caesar.conllu --model my.model
  priscian eval --coverage caesar.txt";

pub const ANALYSE: &str = "Examples:
  priscian analyse attuli voluit
  priscian analyse --file caesar.txt --to csv --unknown unknown.txt";

pub const INFLECT: &str = "Examples:
  priscian inflect fero
  priscian inflect populus 2 --to csv";

pub const GLOSSARY: &str = "Examples:
  priscian glossary caesar.txt --order alphabetical -o words.html
  priscian glossary caesar.txt --known known.txt --language fr --to csv";

pub const FAMILY: &str = "Examples:
  priscian family amo
  priscian family --affix in- --affix bil --pos ADJ";

pub const LEXICON: &str = "Examples:
  priscian lexicon install
  priscian lexicon add Pippinus --paradigm seruus --gender m --translation Pepin
  priscian lexicon export -o mine.col
  priscian lexicon add mine.col
  priscian lexicon list";

pub const MODEL: &str = "Examples:
  priscian model show
  priscian model export tagged/ -o lists/";

pub const STATS: &str = "Examples:
  priscian stats freq --by lemma tagged/ --to csv
  priscian stats concordance '[ADP] [NOUN abl]' tagged/
  priscian stats keyness tagged/ --target caesar
  priscian stats correspondence tagged/ -o texts.html";

pub const COMPLETIONS: &str = "Examples:
  priscian completions bash > priscian.bash";
