package org.chronomatch.io.container;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import org.chronomatch.io.BadRecord;
import org.chronomatch.io.bytes.Source;

/** What the first bytes of an input show, once any compression is undone. */
public enum Signature {
    PARQUET,
    WORKBOOK,
    ZIP,
    TAR,
    OTHER;

    private static final int TAR_MARK_AT = 257;
    private static final int HEAD_LENGTH = 512;
    private static final int ZIP_NAME_AT = 30;

    /** An Office file is a zip archive that starts with one of these. */
    private static final List<String> OFFICE_PARTS = List.of(
            "[Content_Types].xml", "_rels/", "xl/", "docProps/", "docMetadata/", "customXml/", "[trash]/", "mimetype");

    private static final Map<String, String> UNREADABLE = Map.of(
            "\u00d0\u00cf\u0011\u00e0",
            "an Excel 97 workbook, or one with a password; save it as .xlsx or CSV, without a password",
            "7z\u00bc\u00af",
            "a 7z archive; unpack it, and name the folder",
            "ElfF",
            "a Windows event log in its own format, .evtx; convert it with wevtutil qe FILE /lf /uni:true, or with evtx_dump -o jsonl FILE",
            "Rar!",
            "a RAR archive; unpack it, and name the folder",
            "%PDF",
            "a PDF; export the table as CSV or .xlsx",
            "Obj\u0001",
            "an Avro file; convert it to Parquet or JSON Lines",
            "\u00d4\u00c3\u00b2\u00a1",
            "a capture of packets; turn it into flows, with Zeek for one");

    /**
     * Looks without using the bytes up.
     *
     * @param isWhole false for a pipe, of which no more than four bytes are waited for unless they show that it is no text
     */
    public static Signature of(InputStream in, boolean isWhole) throws IOException {
        String magic = Source.magic(in);
        if (UNREADABLE.containsKey(magic)) {
            throw BadRecord.fatal("this is " + UNREADABLE.get(magic));
        }
        if (magic.equals("PAR1")) {
            return PARQUET;
        }
        if (magic.equals("PK\3\4") || magic.equals("PK\5\6")) {
            String head = Source.head(in, HEAD_LENGTH);
            return OFFICE_PARTS.stream().anyMatch(part -> head.startsWith(part, ZIP_NAME_AT)) ? WORKBOOK : ZIP;
        }
        String head = isWhole ? Source.head(in, HEAD_LENGTH) : "";
        return head.startsWith("ustar", TAR_MARK_AT) && head.indexOf('\0') >= 0 ? TAR : OTHER;
    }

    public boolean isArchive() {
        return this == ZIP || this == TAR;
    }
}
