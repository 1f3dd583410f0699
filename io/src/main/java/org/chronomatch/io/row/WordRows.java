package org.chronomatch.io.row;

import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.chronomatch.io.InputOptions;
import org.chronomatch.io.bytes.Lines;
import org.chronomatch.io.bytes.PlainRecords;
import org.chronomatch.io.bytes.SeparatedLines;
import org.jspecify.annotations.Nullable;

/** Reads records split by blanks: edge lists with more than the usual three columns, and VPC flow logs. */
final class WordRows extends LineRows {
    /** The default format of an AWS VPC flow log, which CloudWatch delivers with no header. */
    private static final List<String> VPC_DEFAULT = List.of(
            "version",
            "account-id",
            "interface-id",
            "srcaddr",
            "dstaddr",
            "srcport",
            "dstport",
            "protocol",
            "packets",
            "bytes",
            "start",
            "end",
            "action",
            "log-status");

    private static final List<String> KONECT = List.of("source", "target", "weight", "time");

    private final boolean tabsOnly;
    private final Schema schema;
    private final boolean dashIsMissing;
    private final HashIds hashIds;
    private final SeparatedLines plain;

    WordRows(Lines lines, Layout layout, InputOptions options, Consumer<String> notes) throws IOException {
        super(lines);
        tabsOnly = layout.separator() == '\t';
        List<String> names = Collections.nCopies(layout.columns(), "");
        if (layout.hasHeader() && lines.next()) {
            String header = lines.text().strip().replaceFirst("^[#%](Fields:)?\\s*", "");
            names = List.of(header.split(tabsOnly ? "\t" : "\\s+", -1));
        } else if (layout.columns() == VPC_DEFAULT.size() && layout.preamble().contains(" eni-")) {
            names = VPC_DEFAULT;
        } else if (layout.columns() == KONECT.size()
                && (options.time() == null || options.time().equals("4"))) {
            names = KONECT;
        }
        schema = new Schema(names, options.renames(), false);
        for (int column = 0; !layout.hasHeader() && column < names.size(); column++) {
            schema.alias("c" + (column + 1), column);
        }
        dashIsMissing =
                layout.header().startsWith("#Fields:") || schema.find("srcaddr") >= 0 || schema.find("id.orig_h") >= 0;
        hashIds = new HashIds(names.size(), notes);
        plain = SeparatedLines.ofWords(lines, names.size(), tabsOnly);
    }

    @Override
    public @Nullable Row next() throws IOException {
        while (lines.next()) {
            int words = lines.split(tabsOnly);
            hashIds.check(lines, words);
            if (words == 0) {
                continue;
            }
            if (words != schema.names().size()) {
                throw wrongWidth(words, schema.names().size());
            }
            @Nullable Object[] cells = new Object[words];
            for (int i = 0; i < words; i++) {
                cells[i] = dashIsMissing && lines.wordIs(i, '-') ? null : lines.word(i);
            }
            return Row.of(schema, cells);
        }
        return null;
    }

    @Override
    public Optional<Schema> header() {
        return Optional.of(schema);
    }

    @Override
    public @Nullable PlainRecords plainRecords() {
        return dashIsMissing ? null : plain;
    }
}
