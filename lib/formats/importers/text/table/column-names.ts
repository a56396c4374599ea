import type { ColumnRole } from '../../../types';

/** In the form that `plainName` gives. For a role that only one column can have, an earlier name wins. */
const NAMES: [ColumnRole, string][] = [
  [
    'title',
    `title name itemname entryname displayname entry item label sitename websitename servicename service titel bezeichnung
     dienst titre nom intitule titulo nombre servicio nome titolo servizio naam tytul nazwa nazev namn navn nimi baslik
     название заголовок имя сервис назва 标题 名称 標題 名稱 タイトル 名前 サービス 제목 이름 nickname description beschreibung account accountname
     konto compte cuenta conta system application app`,
  ],
  [
    'username',
    `username loginusername user loginname login userid loginid logon benutzername benutzer nutzername anmeldename
     identifiant utilisateur nomdutilisateur nomutilisateur usuario nombredeusuario nomedeusuario utilizador utente
     nomeutente gebruikersnaam gebruiker uzytkownik nazwauzytkownika uzivatel uzivatelskejmeno anvandarnamn brugernavn
     brukernavn kayttajatunnus kullaniciadi логин пользователь имяпользователя логін 用户名 账号 帐号 帳號 使用者名稱
     ユーザー名 ユーザーid 사용자이름 아이디`,
  ],
  [
    'email',
    'email emailaddress mail emailadresse courriel correo correoelectronico epost почта 邮箱 メールアドレス 이메일',
  ],
  [
    'password',
    `password loginpassword pass passwd pwd pw passwort kennwort motdepasse mdp contrasena clave senha palavrapasse
     wachtwoord haslo heslo losenord adgangskode passord salasana sifre parola jelszo пароль 密码 密碼 パスワード 비밀번호
     암호 passphrase secret`,
  ],
  [
    'url',
    `url urls uri loginuri loginurl website websiteurl websiteaddress webaddress site siteurl web link homepage hostname host
     domain webseite internetadresse siteweb siteinternet lien sitioweb sitio paginaweb enlace sito sitoweb strona
     webbplats сайт вебсайт ссылка 网址 网站 網址 網站 ウェブサイト 웹사이트`,
  ],
  [
    'totp',
    `totp otp otpauth otpurl otpsecret totpsecret totpsecretkey logintotp onetimepassword onetimecode 2fa 2fasecret mfa
     twofactorsecret twofasecret authenticatorkey einmalpasswort onetimepasswort`,
  ],
  [
    'notes',
    `notes note comments comment extra remarks memo notizen notiz kommentar kommentare bemerkung bemerkungen remarques
     remarque commentaire commentaires notas nota comentarios observaciones observacoes commenti notities opmerkingen
     notatki uwagi poznamky anteckningar notlar заметки примечания примечание комментарий нотатки 备注 備註 メモ 備考 메모
     additionalinfo informationen`,
  ],
  [
    'folder',
    `folder foldername group grouping category collection vault path ordner gruppe kategorie dossier groupe categorie carpeta
     grupo categoria pasta cartella gruppo map groep grupa kategoria папка группа категория 文件夹 分组 分类 フォルダ
     グループ 폴더 organisationseinheit organisationalunit`,
  ],
  [
    'tags',
    'tags tag labels keywords schlagworter etiquettes etiquetas etichette tagi теги метки 标签 タグ 태그 datatags',
  ],
  [
    'favourite',
    'favorite favourite fav starred pinned favorit favori favorito preferito favoriet избранное 收藏 お気に入り',
  ],
];

/** Without case, accents, spaces, signs, or a remark in brackets. */
function plainName(name: string): string {
  return name
    .slice(0, 100)
    .toLowerCase()
    .replaceAll('ł', 'l')
    .replaceAll('ı', 'i')
    .normalize('NFKD')
    .replace(/\(.*\)|[^\p{L}\p{N}]/gu, '');
}

const ROLES = new Map(
  NAMES.flatMap(([role, names]) => names.split(/\s+/).map((name, rank) => [plainName(name), { role, rank }] as const)),
);

/** What a header's name suggests. The lower the rank, the surer. */
export function roleOfName(name: string): { role: ColumnRole; rank: number } | undefined {
  return ROLES.get(plainName(name));
}
