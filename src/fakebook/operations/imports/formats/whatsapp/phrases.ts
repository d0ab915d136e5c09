// WhatsApp translates its markers. Their shapes are read in any language; these settle what a shape leaves open.

const anyOf = (...phrases: string[]): string => `(?:${phrases.join('|').replaceAll(' ', '\\s')})`;

const LEFT_OUT = anyOf(
  'omitted|weggelassen|ausgeschlossen|weggelaten|omitid[oa]s?|ocult(?:ad)?[oa]|omise?|absente?|omess[oaie]',
  'utelämna[dts]{1,2}|har utelämnats|udeladt|utelatt|jätetty pois|pominięt[oyae]|vynechán[aoy]?|dahil edilmedi',
  'tidak disertakan|não revelad[oa]|отсутствует|відсутн[єій]{1,2}|пропущено|הושמטה?',
);

/** As in "image omitted" and "Medien ausgeschlossen". */
export const OMITTED = new RegExp(
  `^${anyOf(
    String.raw`(?:[\p{L}’'-]{1,20} ){1,4}${LEFT_OUT}`,
    'لم يتم إدراج .{1,20}|pominięto multimedia|без медиафайлов|без медіафайлів|المرفق غير موجود|تم استبعاد الوسائط|मीडिया के बिना',
    '.{0,8}(?:省略|忽略|略去).{0,8}|メディアなし|メディアは含まれていません|미디어 파일 제외됨',
  )}$`,
  'iu',
);

/** Without its direction mark, only this tells "image omitted" from "details omitted", which someone typed. */
export const MEDIA_KIND =
  /^(?:image[mn]?|video|vídeo|vidéo|audio|áudio|sticker|gif|document[o]?|dokument|bild|immagine|afbeelding|contact card)\s\S+$/i;

export const ATTACHED =
  /attached|angehängt|adjunto|anexado|joint|allegato|bijgevoegd|bifoga|vedhæftet|vedlagt|załącz|ekli|terlampir|добавлен|вкладен|مرفق|מצורף|附件|添付|첨부/i;

export const EDITED =
  /edited|bearbeitet|editó|editad[oa]|modifié|modificato|bewerkt|redigera|redigere|muokat|edytowan|upraven|düzenlendi|diedit|изменено|відредаговано|تعديل|נערכה|एडिट|编辑|編輯|編集|수정/i;

export const DELETED = new RegExp(
  `^${anyOf(
    'this message was deleted|you deleted this message|message deleted',
    'diese nachricht wurde gelöscht|du hast diese nachricht gelöscht',
    'se eliminó este mensaje|este mensaje fue eliminado|eliminaste este mensaje',
    'mensagem apagada|es[st]a mensagem foi apagada|você apagou es[st]a mensagem',
    'ce message a été supprimé|vous avez supprimé ce message',
    'questo messaggio è stato eliminato|hai eliminato questo messaggio',
    'dit bericht is verwijderd|(?:je|u) hebt dit bericht verwijderd',
    'ta wiadomość została usunięta|bu mesaj silindi|bu mesajı sildiniz|pesan ini (?:telah )?dihapus',
    'данное сообщение удалено|это сообщение удалено|вы удалили (?:данное|это) сообщение',
    'تم حذف هذه الرسالة|הודעה זו נמחקה|此消息已删除|此訊息已刪除|このメッセージは削除されました|삭제된 메시지입니다',
  )}[.。]?$`,
  'iu',
);
