package org.chronomatch.io.row;

import java.io.IOException;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.chronomatch.io.BadRecord;
import org.chronomatch.io.Dialect;
import org.chronomatch.io.InputOptions;
import org.chronomatch.io.bytes.CsvRecords;
import org.chronomatch.io.bytes.Lines;
import org.chronomatch.io.bytes.Quoting;
import org.chronomatch.io.bytes.SeparatedLines;
import org.chronomatch.io.time.TimeParser;
import org.jspecify.annotations.Nullable;

/**
 * Cuts the records of one text, and finds out how it uses quotes unless the user has said. It starts from RFC 4180, and turns
 * to backslashes, or to no quoting, at a record that only those fit. Records above that one would then have been misread, so a
 * file is looked through at the first quote that is in doubt; where that has not helped, the turn is refused.
 */
final class QuoteGuess {
    private static final String BAD_QUOTE =
            "a quote is not closed, or text follows a closing quote; close it, and double any quote inside, or say how the file has them, with --quote none or --escape '\\'";

    /** Reads the text from its top with a guess of its own, and tells what that comes to. */
    interface Survey {
        Optional<Quoting> run() throws IOException;
    }

    private final Lines lines;
    private final CsvRecords records;
    private final Layout layout;
    private final Predicate<String> isTime;
    private final Consumer<String> notes;
    private final boolean isInSurvey;
    private @Nullable Survey survey;
    private Quoting quoting;
    private boolean settled;

    // What the records so far have shown.
    private boolean droppedQuotes;
    private boolean reliesOnQuotes;
    private boolean keptBackslashes;

    /** With no survey, this guess is one: its records are thrown away, so it may turn whatever it has read. */
    QuoteGuess(
            Lines lines,
            CsvRecords records,
            Layout layout,
            InputOptions options,
            @Nullable Survey survey,
            Consumer<String> notes) {
        this.lines = lines;
        this.records = records;
        this.layout = layout;
        this.survey = survey;
        this.notes = notes;
        isInSurvey = survey == null;
        isTime = TimeParser.recogniser(options);
        Character quote = options.dialect().quote();
        Character escape = options.dialect().escape();
        boolean singleQuotes = layout.header().matches("'[^']*'(. *'[^']*')+");
        settled = quote != null || escape != null;
        quoting = new Quoting(
                quote != null ? quote : singleQuotes ? '\'' : '"',
                escape != null && escape != '"' ? escape : Dialect.NONE,
                true,
                escape != null && escape != Dialect.NONE && escape != '"');
    }

    /** Empty while it is as it was at the start. */
    Optional<Quoting> found() {
        return settled ? Optional.of(quoting) : Optional.empty();
    }

    /** Tells a reader of plain lines what it has to know; false if no line is plain. Quotes are once they can show no more. */
    boolean configure(SeparatedLines plain) {
        plain.setQuote(quoting.quote(), settled || (droppedQuotes && reliesOnQuotes));
        return !quoting.escapesAnywhere();
    }

    void cutHeader() throws IOException {
        if (records.cut(quoting, line -> true) != CsvRecords.Cut.WHOLE) {
            throw BadRecord.fatal(BAD_QUOTE);
        }
        reliesOnQuotes = records.quotedCells() > 0;
    }

    /** Cuts the present record, which should have so many cells. */
    void cut(int width) throws IOException {
        if (records.cut(quoting, null) == CsvRecords.Cut.WHOLE && records.quotedCells() == 0) {
            return;
        }
        if (!settled && survey != null && (records.hadBackslash() || (isRarelyQuoted() && !reliesOnQuotes))) {
            Optional<Quoting> other = survey.run();
            survey = null;
            other.ifPresent(this::turnTo);
        } else if (!settled && records.isWhole() && records.fits(width)) {
            remember();
            return;
        }
        if (!settled) {
            cutInDoubt(width);
        } else if (records.cut(quoting, line -> true) != CsvRecords.Cut.WHOLE) {
            throw BadRecord.fatal(BAD_QUOTE);
        }
    }

    /** Logs and databases write tabs and bars with no quoting, as their text has none. */
    private boolean isRarelyQuoted() {
        return layout.separator() != ',' && layout.separator() != ';';
    }

    private void cutInDoubt(int width) throws IOException {
        CsvRecords.Cut onOneLine = records.cut(quoting, null);
        String first = lines.text();
        boolean mayEscape = first.contains("\\" + quoting.quote());
        if (fits(quoting, null, width)) {
            remember();
            return;
        }
        Predicate<String> isNoRecord = line -> !areRecords(first, line, width);
        if (mayEscape && fits(quoting.withBackslash(), null, width)) {
            turnToBackslashes();
            return;
        }
        if (fits(quoting, isNoRecord, width)) {
            remember();
            return;
        }
        if (fits(quoting.withBackslash(), isNoRecord, width)) {
            turnToBackslashes();
            return;
        }
        if (fits(quoting.notAfterSpaces(), null, width)) {
            return;
        }
        boolean mayBeText = !reliesOnQuotes && (isRarelyQuoted() || onOneLine == CsvRecords.Cut.BROKEN);
        if (mayBeText && fits(Quoting.NONE, null, width)) {
            refuseIf(
                    droppedQuotes,
                    "its quotes are text, but those of an earlier one were taken for quoting; say so with --quote none");
            turnTo(Quoting.NONE);
        } else if (records.cut(quoting, isNoRecord) != CsvRecords.Cut.WHOLE) {
            throw BadRecord.fatal(
                    areRecords(first, lastLine(), width)
                            ? "a quote here runs on over what look like further records; close it, or say --quote none if quotes are text, or --quote '\"' if that is one cell"
                            : BAD_QUOTE);
        }
    }

    private String lastLine() {
        String text = lines.text();
        int lineBreak = Math.max(text.lastIndexOf('\n'), text.lastIndexOf('\r'));
        return lineBreak < 0 ? "" : text.substring(lineBreak + 1);
    }

    private boolean fits(Quoting rules, @Nullable Predicate<String> mayRunOn, int width) throws IOException {
        return records.cut(rules, mayRunOn) == CsvRecords.Cut.WHOLE && records.fits(width);
    }

    /** Whether two lines, if quotes are text, both have all the cells, and a time in the same one. */
    private boolean areRecords(String one, String other, int width) {
        String separator = Pattern.quote(String.valueOf(layout.separator()));
        String[] cells = one.split(separator, -1);
        String[] others = other.split(separator, -1);
        return cells.length == width
                && others.length == width
                && IntStream.range(0, width)
                        .anyMatch(i -> isTime.test(cells[i].strip()) && isTime.test(others[i].strip()));
    }

    private void remember() {
        droppedQuotes = true;
        reliesOnQuotes |= records.neededQuotes() || records.quotedCells() > 2;
        keptBackslashes |= records.hadBackslash();
    }

    private void turnToBackslashes() {
        refuseIf(
                keptBackslashes,
                "it has a quote after a backslash, but the backslashes of an earlier one were taken for text; say which they are with --escape '\\' or --escape none");
        turnTo(quoting.withBackslash());
    }

    private void refuseIf(boolean contradicts, String problem) {
        if (contradicts && !isInSurvey) {
            throw BadRecord.fatal("the record fits only if " + problem);
        }
    }

    private void turnTo(Quoting other) {
        quoting = other;
        settled = true;
        notes.accept(
                other.equals(Quoting.NONE)
                        ? "its quotes do not pair up as quoting does, so all are read as text; --quote '\"' says otherwise"
                        : "a backslash before a quote is read as an escape; --escape none says otherwise");
    }
}
