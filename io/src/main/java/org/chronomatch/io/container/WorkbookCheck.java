package org.chronomatch.io.container;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.Locale;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.chronomatch.io.BadRecord;
import org.chronomatch.io.bytes.Lines;

/** Unpacks a workbook to nowhere before the library opens it, as that checks no sum and sets no limit. */
final class WorkbookCheck {
    private static final int MAX_NESTING = 100;

    /** The library keeps the shared texts, which take up to some four times their size as XML. */
    private static final int HEAP_PER_TEXT_BYTE = 5;

    private WorkbookCheck() {}

    static void check(Path workbook) throws IOException {
        UnpackBudget budget = new UnpackBudget(Files.size(workbook));
        try (ZipFile zip = new ZipFile(workbook.toFile(), ISO_8859_1)) {
            if (zip.getEntry("mimetype") != null || zip.getEntry("xl/workbook.bin") != null) {
                throw BadRecord.fatal("this is an .ods or .xlsb spreadsheet; save it as .xlsx or CSV");
            }
            for (Iterator<? extends ZipEntry> parts = zip.entries().asIterator(); parts.hasNext(); ) {
                ZipEntry part = parts.next();
                String name = part.getName().toLowerCase(Locale.ROOT);
                budget.countMember();
                XmlLimits limits = new XmlLimits(
                        name.contains("sharedstrings")
                                ? Runtime.getRuntime().maxMemory() / HEAP_PER_TEXT_BYTE
                                : Long.MAX_VALUE);
                try (InputStream in = zip.getInputStream(part)) {
                    if (budget.copy(in, name.endsWith(".xml") ? limits : OutputStream.nullOutputStream())
                            != part.getCrc()) {
                        throw new IOException(part.getName() + " fails its checksum");
                    }
                }
            }
        }
    }

    /** Follows the tags of XML just closely enough to bound their depth, and the text between two of them. */
    private static final class XmlLimits extends OutputStream {
        private long bytesLeft;
        private int previous;
        private int depth;
        private int sinceTag;

        XmlLimits(long maxBytes) {
            bytesLeft = maxBytes;
        }

        @Override
        public void write(int b) {
            if (previous == '<') {
                depth += b == '/' ? -1 : b == '?' || b == '!' ? 0 : 1;
            } else if (previous == '/' && b == '>') {
                depth--;
            }
            sinceTag = b == '<' ? 0 : sinceTag + 1;
            previous = b;
            if (depth > MAX_NESTING || sinceTag > Lines.MAX_RECORD_BYTES) {
                throw BadRecord.fatal(
                        "the workbook is past the limit of nesting 100 deep, or of 1 MiB in a cell; save it again, or as CSV");
            }
            if (--bytesLeft < 0) {
                throw BadRecord.fatal(
                        "the workbook's different texts are past the limit of a fifth of the heap; give Java more, as in JAVA_OPTS=-Xmx2g, or save it as CSV");
            }
        }
    }
}
