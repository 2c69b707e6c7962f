/** For each language: the encodings that its files have, a short comment, and a paragraph. */
export const SAMPLES: Array<[encodings: string[], short: string, long: string]> = [
  [['Windows-1252'], 'Don’t push', 'The “fast” path – see § 4 – costs 3 € and isn’t safe… © 1998 Acme™'],
  [['Windows-1252'], 'José', 'La función devuelve el número de páginas que el usuario añadió. ¿Está vacía?'],
  [
    ['Windows-1252'],
    'Größe prüfen',
    'Die Größe wird geprüft, bevor die Datei geöffnet wird. Änderungen müssen warten.',
  ],
  [['Windows-1252'], 'déjà vérifié', 'Le fichier est créé à côté de l’original, et le cœur du système reste inchangé.'],
  [['Windows-1252'], 'não há opção', 'A função não verifica a configuração, e você só recebe o código após a conexão.'],
  [
    ['Windows-1252'],
    'på svenska',
    'Filen läses först när användaren har bekräftat, och då görs även en säkerhetskopia.',
  ],
  [['Windows-1250'], 'błąd połączenia', 'Jeśli połączenie się nie powiedzie, spróbuj ponownie później i zapisz błąd.'],
  [
    ['Windows-1250'],
    'příliš dlouhý řádek',
    'Před uložením se ověří, že uživatel může měnit všechny položky v adresáři.',
  ],
  [['Windows-1250'], 'első lépés: új művelet', 'A művelet előtt ellenőrizzük, hogy a felhasználó törölheti-e a fájlt.'],
  [
    ['ISO-8859-2'],
    'ścieżka źródłowa',
    'Wartość domyślna ścieżki jest używana, jeśli użytkownik nie podał żadnej, a są błędy.',
  ],
  [
    ['Windows-1254'],
    'bağlantı başarısız',
    'Bağlantı başarısız olursa kullanıcıya bir uyarı gösterilir ve işlem durur.',
  ],
  [
    ['Windows-1257'],
    'įrašų sąrašas tuščias',
    'Jei įrašų sąrašas tuščias, funkcija grąžina klaidą ir nebandė jų ištrinti.',
  ],
  [
    ['Windows-1251', 'KOI8-R', 'CP866'],
    'Проверка прав',
    'Функция читает настройки и возвращает ошибку, если файл не найден.',
  ],
  [['Windows-1251'], 'Перевірка з’єднання', 'Функція читає налаштування і повертає помилку, якщо їх не знайдено.'],
  [
    ['Windows-1253'],
    'Έλεγχος αρχείου',
    'Η συνάρτηση διαβάζει τις ρυθμίσεις και επιστρέφει σφάλμα αν λείπει το αρχείο.',
  ],
  [['Windows-1255'], 'בדיקת הרשאות', 'הפונקציה קוראת את ההגדרות ומחזירה שגיאה אם הקובץ לא נמצא.'],
  [['Windows-1256'], 'التحقق من الملف', 'تقرأ الدالة الإعدادات وتعيد خطأ إذا لم يتم العثور على الملف.'],
  [['Windows-874'], 'ตรวจสอบไฟล์', 'ฟังก์ชันนี้อ่านการตั้งค่าและคืนข้อผิดพลาดเมื่อไม่พบไฟล์'],
  [
    ['Shift_JIS', 'EUC-JP'],
    '表示する',
    '設定ファイルを読み込み、見つからない場合はエラーを表示します。ソースの機能は変えません。',
  ],
  [['GBK'], '读取配置', '这个函数读取配置文件，如果找不到文件就返回错误，并且不会修改任何数据。'],
  [['Big5'], '讀取設定', '這個函式會讀取設定檔，如果找不到檔案就傳回錯誤，並且不會修改任何功能。'],
  [['EUC-KR'], '설정 읽기', '이 함수는 설정 파일을 읽고, 파일이 없으면 오류를 반환합니다.'],
  [
    ['Windows-1258'],
    'đo\u0323c câ\u0301u hi\u0300nh',
    'Nê\u0301u không đo\u0323c đươ\u0323c tê\u0323p, chương tri\u0300nh se\u0303 dư\u0300ng la\u0323i.',
  ],
  [['MacRoman'], 'déjà vérifié', 'Le fichier est créé à côté de celui-ci, et le système reste inchangé après.'],
  [
    ['CP850'],
    'Größe für Änderungen',
    'Die Größe wird geprüft, bevor die Datei geöffnet wird. Änderungen müssen warten.',
  ],
];
