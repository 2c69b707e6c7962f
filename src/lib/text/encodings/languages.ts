/** What text in a language looks like, beyond ASCII. */
export interface Language {
  /**
   * `latin` letters stand among ASCII ones, an `alphabet` has words of its own, and `wide` characters take two bytes.
   */
  script: 'latin' | 'alphabet' | 'wide';
  /** The language's letters in lower case, the most frequent first. */
  letters: string;
  /** The language's other common characters, as ranges of codes in its first encoding. */
  everyday?: Array<[first: number, last: number]>;
  /** The language's encodings, each with how unusual such a file is, in bits. */
  encodings: Record<string, number>;
}

const WESTERN = { 'Windows-1252': 0, 'ISO-8859-15': 6, CP850: 9, MacRoman: 9 };
const CENTRAL = { 'Windows-1250': 3, 'ISO-8859-2': 4, CP852: 12 };
const BALTIC = { 'Windows-1257': 6 };

const latin = (encodings: Language['encodings'], ...alphabets: string[]): Language[] =>
  alphabets.map((letters) => ({ script: 'latin', letters, encodings }));
const alphabet = (encodings: Language['encodings'], letters: string): Language => ({
  script: 'alphabet',
  letters,
  encodings,
});

export const LANGUAGES: Language[] = [
  // French, German, Spanish, Portuguese, Italian, Catalan, Swedish and Finnish, Danish and Norwegian, Dutch, Icelandic.
  ...latin(WESTERN, 'éèàêçôîùûâïëœ', 'üäöß', 'óáíéñúü', 'ãçáéíóõêúâàô', 'èàùòéì', 'óéàíèçòúïü', 'äöåé', 'åøæé', 'ëéïö'),
  ...latin({ 'Windows-1252': 5 }, 'ðíáæóþöúýé', 'äõüöšž'),
  // Polish, Czech, Slovak, Hungarian, Croatian and Slovene, Romanian.
  ...latin(CENTRAL, 'łężąóśćńź', 'íáěřčéžýšůúňťďó', 'áíčýúžéťšľňóôäďĺŕ', 'áéóöíőüúű', 'čšžćđ', 'ăţşîâ'),
  // Turkish, Lithuanian, Latvian, Vietnamese.
  ...latin({ 'Windows-1254': 4 }, 'ıüşçğöİâî'),
  ...latin(BALTIC, 'šėžųįąūčę', 'āēīšūņļžķģč'),
  ...latin({ 'Windows-1258': 8 }, '\u0301\u0323\u0300êôđ\u0309ưàơáâ\u0303íóăúùé'),
  // Russian, Ukrainian and Belarusian, Bulgarian and Serbian, Greek, Hebrew, Arabic and Persian, Thai.
  alphabet({ 'Windows-1251': 2, 'KOI8-R': 5, CP866: 6, 'ISO-8859-5': 10 }, 'оеаинтсрвлкмдпуяыьгзбчйхжшюцщэфъё'),
  alphabet({ 'Windows-1251': 4, 'KOI8-U': 8 }, 'оанивіетрскдлмупязьбгчйхжцшюєїфщыўэґё'),
  alphabet({ 'Windows-1251': 5 }, 'аеиотнрсвдклпмзујъягбчцжшфщхйњљћюђџ'),
  alphabet({ 'Windows-1253': 5, 'ISO-8859-7': 6 }, 'αοτεινρσηπκμυςλίόάέδγήχωθύφώβξζψϊΐϋ'),
  alphabet({ 'Windows-1255': 5 }, 'יוהלתרמאבשנעםקדחפכסןטצגזךףץ'),
  alphabet({ 'Windows-1256': 5, 'ISO-8859-6': 9 }, 'اليمرونتدةبعفسهكحقأجصطخشإ،ضزذغىثئءظکپگچآؤ؟ًَُّ'),
  alphabet({ 'Windows-874': 6 }, 'านร่อกเ้มงัีลยวดสทิตะไปบคหแพขจใชื็ู์ุำึโผถซณญธศษภฟฐฉๆ'),
  {
    script: 'wide',
    letters:
      'のーすンまをしはいにルでトるスたがイなてとんせッりれかラクリっ。、さきドこタフシうあらプくもロテだデジアコメレァバョグセマ日本設定用行表示',
    // Punctuation, kana and the first level of kanji.
    everyday: [
      [0x8140, 0x8396],
      [0x889f, 0x9872],
    ],
    encodings: { Shift_JIS: 3, 'EUC-JP': 5 },
  },
  {
    script: 'wide',
    letters:
      '的，。一是不在有用中文件为了无法个数：时行到要和人大上这我以出可名定能输入使没错误置设加本不目录码试测户请据表新件开始成功失败',
    everyday: [
      [0xa1a1, 0xa1fe],
      [0xa3a1, 0xa3bf],
      [0xb0a1, 0xd7f9],
    ],
    encodings: { GBK: 3 },
  },
  {
    script: 'wide',
    letters:
      '的，。一是不在有用中文檔案為了無法個數：時行到要和人大上這我以出可名定能輸入使沒錯誤式設加本目錄碼試測戶請資料表新開始成功失敗',
    everyday: [
      [0xa140, 0xa17e],
      [0xa440, 0xc67e],
    ],
    encodings: { Big5: 4 },
  },
  {
    script: 'wide',
    letters:
      '다이니을는에를지의하습로일가수기사용스합자시정리어서없있한고파은으트해입인보대할않음제성요도그세설만나드면전야문주중',
    everyday: [[0xb0a1, 0xc8fe]],
    encodings: { 'EUC-KR': 4 },
  },
];
