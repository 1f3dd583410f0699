package org.chronomatch.io.container;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.zip.CRC32;
import org.chronomatch.io.BadRecord;

/** What one archive or workbook may unpack to, with all that is nested in it. Bytes are counted as they come, since a header can lie. */
final class UnpackBudget {
    private static final int MAX_RATIO = 200;
    private static final long ALWAYS_ALLOWED = 64L << 20;
    private static final int MAX_MEMBERS = 100_000;

    private long bytesLeft;
    private int members;

    UnpackBudget(long packedBytes) {
        bytesLeft = Math.max(ALWAYS_ALLOWED, MAX_RATIO * packedBytes);
    }

    void countMember() {
        if (++members > MAX_MEMBERS) {
            throw BadRecord.fatal(
                    "it is past the limit of 100,000 files; if you trust it, unpack it and name the folder");
        }
    }

    /** Copies a member, and returns its CRC-32. */
    long copy(InputStream member, OutputStream out) throws IOException {
        CRC32 checksum = new CRC32();
        byte[] buffer = new byte[1 << 13];
        for (int read; (read = member.read(buffer)) >= 0; ) {
            bytesLeft -= read;
            if (bytesLeft < 0) {
                throw BadRecord.fatal(
                        "it unpacks to more than the limit of 200 times its size; if you trust it, unpack it yourself, or save it as CSV");
            }
            checksum.update(buffer, 0, read);
            out.write(buffer, 0, read);
        }
        return checksum.getValue();
    }
}
