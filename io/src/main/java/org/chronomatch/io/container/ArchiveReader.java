package org.chronomatch.io.container;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.function.Consumer;
import org.apache.commons.compress.archivers.ArchiveEntry;
import org.apache.commons.compress.archivers.ArchiveInputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipArchiveInputStream;
import org.chronomatch.io.BadRecord;
import org.chronomatch.io.bytes.Source;
import org.chronomatch.text.Texts;

/** Reads a zip or tar archive from front to back, in flat memory, and makes sure that all of it is there. */
final class ArchiveReader {
    /** Says where a member goes. */
    interface Destination {
        OutputStream of(String name) throws IOException;
    }

    private ArchiveReader() {}

    static void read(
            Source source, Signature signature, UnpackBudget budget, Destination destination, Consumer<String> notes) {
        try (EndWatch bytes = new EndWatch(source.open(Source.Progress.NONE));
                ArchiveInputStream<?> archive = signature == Signature.ZIP
                        ? new ZipArchiveInputStream(bytes, UTF_8.name(), true, true)
                        : new TarArchiveInputStream(bytes)) {
            long end = 0;
            for (ArchiveEntry entry = archive.getNextEntry(); entry != null; ) {
                ArchiveEntry member = entry;
                long checksum = copy(archive, member, budget, destination);
                if (isLink(member)) {
                    notes.accept(
                            source.name() + ": " + Texts.quote(member.getName()) + " is a link, and is passed over");
                }
                end = bytes.position;
                // A zip member's own checksum may follow its data.
                entry = archive.getNextEntry();
                if (member instanceof ZipArchiveEntry zipped && zipped.getCrc() != checksum) {
                    throw new IOException(member.getName() + " fails its checksum");
                }
            }
            budget.copy(bytes, OutputStream.nullOutputStream());
            if (signature != Signature.ZIP && bytes.lastZeros < bytes.position - end) {
                throw BadRecord.fatal("more follows the archive's end, as where two were joined; name each by itself");
            }
            if (signature == Signature.ZIP ? !bytes.hadZipEnd : bytes.lastZeros < EndWatch.TAR_BLOCK) {
                throw new IOException("its end is missing");
            }
        } catch (IOException | IllegalArgumentException | IndexOutOfBoundsException e) {
            throw BadRecord.fatal(
                    String.valueOf(e.getMessage()).contains("No space left")
                            ? "unpacking needs room in " + System.getProperty("java.io.tmpdir")
                                    + "; free some, or set JAVA_OPTS=-Djava.io.tmpdir=FOLDER"
                            : "the archive is cut off or damaged"
                                    + (e.getMessage() == null ? "" : " (" + e.getMessage() + ")")
                                    + "; copy or download the file again");
        }
    }

    private static boolean isLink(ArchiveEntry entry) {
        return entry instanceof TarArchiveEntry tarred && (tarred.isSymbolicLink() || tarred.isLink());
    }

    private static long copy(
            ArchiveInputStream<?> archive, ArchiveEntry entry, UnpackBudget budget, Destination destination)
            throws IOException {
        budget.countMember();
        if (!archive.canReadEntryData(entry)) {
            throw BadRecord.fatal(Texts.quote(entry.getName())
                    + " has a password, or is packed in a rare way; unpack the archive, and name the folder");
        }

        try (OutputStream out = entry.isDirectory() || isLink(entry)
                ? OutputStream.nullOutputStream()
                : destination.of(entry.getName().replaceFirst("^\\./", ""))) {
            return budget.copy(archive, out);
        }
    }

    /** Looks for the mark of an archive's end, since the library takes one that is cut between two members for whole. */
    private static final class EndWatch extends InputStream {
        static final int TAR_BLOCK = 512;
        private static final int ZIP_END = 0x504b0506;
        private static final int MAX_ZIP_END_LENGTH = 22 + 0xFFFF;

        private final InputStream in;
        private int lastFour;
        private long sinceZipEnd;
        boolean hadZipEnd;
        long lastZeros;
        long position;

        EndWatch(InputStream in) {
            this.in = in;
        }

        @Override
        public int read() throws IOException {
            byte[] one = new byte[1];
            return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
        }

        @Override
        public int read(byte[] bytes, int offset, int length) throws IOException {
            int read = in.read(bytes, offset, length);
            position += Math.max(0, read);
            for (int i = offset; i < offset + read; i++) {
                lastZeros = bytes[i] == 0 ? lastZeros + 1 : 0;
                lastFour = (lastFour << Byte.SIZE) | (bytes[i] & 0xFF);
                sinceZipEnd = lastFour == ZIP_END ? 0 : sinceZipEnd + 1;
                hadZipEnd = sinceZipEnd == 0 || (hadZipEnd && sinceZipEnd < MAX_ZIP_END_LENGTH);
            }
            return read;
        }

        @Override
        public void close() throws IOException {
            in.close();
        }
    }
}
