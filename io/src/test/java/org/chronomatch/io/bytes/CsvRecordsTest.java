package org.chronomatch.io.bytes;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.chronomatch.io.BadRecord;
import org.junit.jupiter.api.Test;

/** Holds the reader against FastCSV, on text made of the characters that matter to CSV. */
class CsvRecordsTest {
    private static final List<String> PIECES = List.of(
            "a", "bc", "1", ",", ",", ",", "\"", "\"\"", "\",", ",\"", "\n", "\r\n", "\r", "é", "😀", " ", "\u00a0");
    private static final String REFUSED = "refused";

    @Test
    void cellsAndLinesAreThoseOfAnotherParserHoweverTheBytesArrive() throws IOException {
        int accepted = 0;
        for (int seed = 0; seed < 20_000; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            StringBuilder text = new StringBuilder("head\n");
            random.ints(random.nextInt(14), 0, PIECES.size()).forEach(piece -> text.append(PIECES.get(piece)));

            // We alone allow spaces outside the quotes of a cell.
            if (text.indexOf(" \"") >= 0 || text.indexOf("\" ") >= 0) {
                continue;
            }
            List<String> expected = theirs(text.toString());

            assertThat(ours(text.toString(), random.nextInt(1, 9)))
                    .as("%s", text)
                    .isEqualTo(expected);
            accepted += expected.contains(REFUSED) ? 0 : 1;
        }
        assertThat(accepted).isGreaterThan(5000);
    }

    @Test
    void aQuotedCellMayBeLongerThanAnyBuffer() throws IOException {
        String cell = "a line,\r\n".repeat(50_000) + "end";

        assertThat(ours("x,\"" + cell + "\"\ny,z", 5000)).containsExactly("1[x, " + cell + "]", "50002[y, z]");
    }

    @Test
    void aQuoteThatIsNeverClosedIsRefusedAtTheLimitOfARecord() throws IOException {
        assertThat(ours("x,y\nx,\"" + "a line\n".repeat(200_000), 5000)).containsExactly("1[x, y]", REFUSED);
    }

    private static List<String> ours(String text, int bytesAtATime) throws IOException {
        InputStream trickle = new ByteArrayInputStream(text.getBytes(UTF_8)) {
            @Override
            public synchronized int read(byte[] bytes, int offset, int length) {
                return super.read(bytes, offset, Math.min(length, bytesAtATime));
            }
        };
        List<String> found = new ArrayList<>();
        try (Lines lines = new Lines(trickle, UTF_8, note -> {})) {
            lines.restartAt(1);
            CsvRecords records = new CsvRecords(lines, ',');
            while (records.next()) {
                if (records.cut(Quoting.STANDARD, line -> true) != CsvRecords.Cut.WHOLE) {
                    throw BadRecord.fatal("bad quote");
                }
                Cells cells = records.cells(records.count());
                add(found, records.line(), IntStream.range(0, cells.count()).mapToObj(cells::text));
            }
        } catch (BadRecord bad) {
            found.add(REFUSED);
        }
        return found;
    }

    private static List<String> theirs(String text) throws IOException {
        List<String> found = new ArrayList<>();
        try (CsvReader<CsvRecord> reader = CsvReader.builder()
                .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
                .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
                .allowUnclosedQuote(false)
                .ofCsvRecord(text)) {
            for (CsvRecord record : reader) {
                add(found, record.getStartingLineNumber(), record.getFields().stream());
            }
        } catch (CsvParseException bad) {
            found.add(REFUSED);
        }
        return found;
    }

    /** We alone drop the blanks around a cell, and the quotes inside those, so neither is compared. */
    private static void add(List<String> found, long line, Stream<String> cells) {
        List<String> bare = cells.map(cell -> cell.replaceAll("\\A[ \u00a0\"]+|[ \u00a0\"]+\\z", ""))
                .toList();
        if (!String.join("", bare).isEmpty()) {
            found.add(line + bare.toString());
        }
    }
}
