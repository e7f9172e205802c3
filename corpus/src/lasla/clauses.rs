//! LASLA's subordination codes, which say on a verb what introduces its clause.

/// `r`, `i`, `c` and `a` stand for relative, interrogative, conjunction and adverb.
const CODES: &str = "00 main clause;AA subjunctive without conjunction;AB subjunctive question without conjunction;\
AD ablative absolute;AE ablative absolute (second code);AG accusative and infinitive;AK ac, atque;AW an;BD anne;BK antequam;BL ceu;\
BM cuius, cuiusmodi;BN cum;BO cuicuimodi;BS cumcumque;BX cur i;CA donec;CD dum;CG dummodo;CL ecquis;CM ecquisnam;CN etiamsi;\
CR ecquando;CS etsi;CX licet;DA modo;DD ne c;DG ne i;DP necne;DR nec;DS necne;DT necubi;DX nedum;EA neue, neu;ED ni;EG nisi;\
EK nonne;EN num;EP numquis;EQ numquando;ES postquam;EY praeterquam;EZ praeut;FA priusquam;FD proquam;FG prout;FK qua r;\
FN qua i;FS quacumque;FX qualis r;GA qualis i;GD qualiscumque;GE qualiter r;GF qualiter i;GG quam r;GK quam i;GN quamdiu r;\
GS quamdiu i;GX quamdudum;HA quamlibet;HD quamobrem r;HG quamobrem i;HK quamquam;HN quamuis;HP quanam;HS quando i a;\
HX quando c;JA quandocumque;JD quandoque;JE quandoquidem;JF quantillus r;JG quantillus i;JH quanto r;JJ quanto i;\
JK quantopere r;JN quantopere i;JS quantulus r;JX quantulus i;JZ quantuluslibet;KA quantuluscumque;KD quantus r;KG quantus i;\
KK quantuscumque;KL quapropter;KN quare r;KS quare i;KW quasi r a;KX quasi c;LA quatenus r;LD quatenus i;LE quatenus c;\
LG quemadmodum r;LK quemadmodum i;LN qui r pronoun;LS qui i pronoun;LX qui r a;MA qui i a;MD quia;MG quicumque;MK quin c;\
ML non quin;MN quippe;MS quis, quid;MX quisnam;MY quisque;NA quisquis;ND quo r a;NG quo i a;NK quo of measure;NN quo c;\
NX quoad r;PA quoad i;PC quoadusque;PD quocumque;PG quod;PK quominus;PN quomodo r;PS quomodo i;PT quomodocumque;PU quonam;\
PX quoniam;RA quoquo;RB quorsus;RD quot r;RG quot i;RK quotcumque;RN quotiens r;RS quotiens i;RX quotienscumque;SA quotquot;\
SD quotus;SG quotuscumque r;SK quotusquisque;SN quousque;SS seu;SW si i a;SX si c;SY sicubi;SZ sicunde;TA sicut r a;TB sicut c;\
TC simul;TD simulac;TG sin;TK siquidem;TN siue;TR tamenetsi;TS tametsi;TX tamquam;WD ubi r a;WG ubi i a;WK ubi c;WN ubicumque;\
WP ubinam;WQ ubiubi;WS unde r;WX unde i;XA undecumque;XC usquequo;XD ut r a;XG ut i a;XK ut c;XS utcumque;XX uter r;YA uter i;\
YD utercumque;YS utqui;YW utrum;YZ utrumne;ZD uelut a;ZE uelut c";

/// Each known code with its meaning.
pub fn clause_codes() -> impl Iterator<Item = (&'static str, String)> {
    let written_out = |word| match word {
        "r" => "(relative)",
        "i" => "(interrogative)",
        "c" => "(conjunction)",
        "a" => "(adverb)",
        other => other,
    };
    let meaning =
        move |text: &'static str| text.split(' ').map(written_out).collect::<Vec<_>>().join(" ").replace(") (", " ");
    CODES.split(';').map(move |entry| (&entry[..2], meaning(&entry[3..])))
}

/// Two capitals or digits. LASLA's files have more codes than [`clause_codes`] lists.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Clause([u8; 2]);

impl Clause {
    pub fn parse(text: &str) -> Option<Self> {
        let letters: [u8; 2] = text.as_bytes().try_into().ok()?;
        letters.iter().all(|letter| letter.is_ascii_uppercase() || letter.is_ascii_digit()).then_some(Self(letters))
    }

    pub fn text(&self) -> &str {
        std::str::from_utf8(&self.0).unwrap_or_default()
    }
}
