package org.chronomatch.io.edge;

import java.io.IOException;
import java.util.List;
import org.chronomatch.catalog.Catalog;
import org.chronomatch.column.EdgeBatch;
import org.chronomatch.graph.Edge;
import org.chronomatch.io.BadRecord;
import org.chronomatch.io.InputException;
import org.chronomatch.io.Note;
import org.chronomatch.io.bytes.PlainRecords;
import org.chronomatch.io.bytes.Source;
import org.chronomatch.io.row.ColumnRole;
import org.chronomatch.io.row.Layout;
import org.chronomatch.io.row.Schema;
import org.chronomatch.io.row.Table;
import org.chronomatch.text.Texts;
import org.jspecify.annotations.Nullable;

/** The good edges of one source, in its own order. A bad record is skipped, or ends the reading with its place. */
public final class EdgeInput implements EdgeReader {
    /** A shorter batch is not worth its cost. After one, or none, so many records are read singly. */
    private static final int SHORT_BATCH = 32;

    private final Source source;
    private final ReadContext context;
    private final Table table;
    private final FormatReader format;
    private final boolean readsBatches;
    private boolean hadEdge;
    private boolean ended;

    /** It looks at most twice as far as the last batch went, so the lines that it cuts in vain are few. */
    private int linesToLookAt = SHORT_BATCH;

    private int recordsToReadSingly;

    /** Those of the last batch, until a record is read after it, and the row among them that counts as the last record. */
    private @Nullable PlainRecords batchLines;

    private int row;

    public EdgeInput(Source source, Source.Progress progress, ReadContext context) {
        this.source = source;
        this.context = context;
        readsBatches = context.canCountAtOnce();
        try {
            table = new Table(source, progress, context.options(), this::caution, true).among(context.siblings());
            format = openOrClose();
        } catch (IOException e) {
            throw InputException.of(source.name(), e);
        }
    }

    private FormatReader openOrClose() throws IOException {
        try {
            FormatReader reader = open();
            if (reader.hasHeader()) {
                context.listener().catalog(reader.catalog(source.name(), table.placeOfHeader(), Catalog.Stage.HEADER));
            }
            return reader;
        } catch (RuntimeException e) {
            table.close();
            throw e instanceof BadRecord bad ? table.refusal(bad) : e;
        }
    }

    private FormatReader open() throws IOException {
        Layout layout = table.layout().orElse(null);
        if (layout != null && layout.format() == Layout.Format.TCM) {
            return new TcmEdges(table.lines(), context, this::caution);
        }
        if (layout != null && context.siblings().areSeveral()) {
            compareWithSiblings(layout);
        }
        if (layout != null && !table.isPartitioned() && EdgeList.fits(layout, context.options())) {
            return new EdgeList(table, layout, context, this::caution);
        }
        return new RowEdges(table, context, this::caution);
    }

    private void compareWithSiblings(Layout layout) {
        if (context.options().year() != null) {
            caution(
                    "each file is taken to start in the year of --year; join logs that run over New Year into one, oldest first");
        }
        if (layout.hasHeader() || layout.columns() != 3 || context.options().source() != null) {
            return;
        }
        for (Schema other : context.siblings().headersLike(layout)) {
            List<String> names = other.ownNames();
            if (ColumnRole.TARGET.candidates(names).contains(0)
                    || ColumnRole.SOURCE.candidates(names).stream().anyMatch(column -> column > 0)) {
                throw BadRecord.fatal("it has no header, while another file has " + Texts.list(names)
                        + "; give each file its header, or join the parts into one");
            }
        }
    }

    private void caution(String text) {
        context.listener().note(new Note(Note.Kind.CAUTION, source.name(), text));
    }

    @Override
    public @Nullable Edge next() {
        batchLines = null;
        while (true) {
            try {
                Edge edge = format.next();
                if (edge == null) {
                    reportEnd();
                } else if (!hadEdge || format.hasNewDoubt()) {
                    reportRecord();
                }
                return edge;
            } catch (BadRecord bad) {
                context.skipPosition();
                reject(bad);
            } catch (IOException e) {
                throw InputException.of(place(), e);
            }
        }
    }

    @Override
    public @Nullable EdgeBatch nextBatch() {
        if (!readsBatches || !hadEdge || --recordsToReadSingly > 0) {
            return null;
        }
        PlainRecords lines = format.plainRecords();
        // On a pipe that would wait, so there a batch has only the lines that have come.
        if (lines != null && source.isRepeatable()) {
            lines.readAhead();
        }
        EdgeBatch batch = lines == null ? EdgeBatch.empty() : format.edgesOf(lines.look(linesToLookAt));
        linesToLookAt = Math.max(SHORT_BATCH, Math.max(linesToLookAt / 2, 2 * batch.size()));
        recordsToReadSingly = batch.size() < SHORT_BATCH ? SHORT_BATCH : 0;
        if (lines == null || batch.isEmpty()) {
            return null;
        }
        lines.take(batch.size());
        batchLines = lines;
        row = batch.size() - 1;
        return batch;
    }

    /** Takes a row of the batch that it has just given for the last record, so that it can be placed and rejected. */
    public void turnTo(int row) {
        this.row = row;
    }

    /** The same for a row that lies so many above the last record. */
    public void turnBack(int rows) {
        row -= rows;
    }

    private void reportRecord() {
        if (!format.hasHeader() || format.hasNewDoubt()) {
            context.listener().catalog(format.catalog(source.name(), place(), Catalog.Stage.RECORD));
        }
        if (!hadEdge) {
            hadEdge = true;
            context.listener().note(new Note(Note.Kind.DESCRIPTION, source.name(), format.description()));
        }
    }

    private void reportEnd() {
        if (ended) {
            return;
        }
        ended = true;
        if (hadEdge) {
            context.listener().catalog(format.catalog(source.name(), source.name(), Catalog.Stage.END));
        } else {
            context.listener().note(new Note(Note.Kind.DESCRIPTION, source.name(), "no edges"));
        }
    }

    /** Treats the last record as bad: skips it if that is allowed, and else throws. */
    public void reject(BadRecord bad) {
        if (!bad.isSkippable() || !context.skip(source.name(), line(), bad.problem(), record())) {
            throw new InputException(place(), Math.max(1, line()), bad.problem(), bad.isSkippable());
        }
    }

    /** Where the last record is. */
    public String place() {
        return source.name() + ", " + table.unit() + " " + Math.max(1, line());
    }

    /** The line of the last record. */
    public long line() {
        return batchLines != null ? batchLines.number(row) : format.line();
    }

    private String record() {
        return batchLines != null ? batchLines.text(row) : format.record();
    }

    @Override
    public void close() throws IOException {
        format.close();
        table.close();
    }
}
