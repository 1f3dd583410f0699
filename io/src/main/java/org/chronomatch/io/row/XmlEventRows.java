package org.chronomatch.io.row;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.chronomatch.io.BadRecord;
import org.chronomatch.io.InputOptions;
import org.chronomatch.io.bytes.Lines;
import org.chronomatch.text.Texts;
import org.jspecify.annotations.Nullable;

/**
 * Reads Windows events as XML: one after another as wevtutil writes them, or under one root as the Event Viewer does. Each is cut out and
 * parsed alone, so that a bad one can be skipped and none can be larger than a record may be.
 */
final class XmlEventRows implements RowReader {
    static final String OTHER_XML = "of XML, only Windows events are read; convert other kinds to JSON Lines or CSV";

    private static final int HEAD_BYTES = 200;

    /** An edge list may have ids in angle brackets, and a header may have such names. */
    private static final Pattern START = Pattern.compile(
            "\\s*<(\\?xml|!DOCTYPE|!--|Events?[\\s>]|[\\w:.-]+(\\s+[\\w:.-]+=[\"']|>\\s*$|><[\\w:.-]+[\\s>]|>[^<]*</))");

    private static final Pattern TAG =
            Pattern.compile("(?s)\\s*(?:Record [0-9]+\\s*)?(<(?:\\?.*\\?|!--.*--|(/?)([\\w:.-]+)(?:\\s.*?)?/?)>)");
    private static final String END_OF_EVENT = "</Event>";

    private final Lines lines;
    private final InputStream bytes;
    private final XmlEvent events;

    /** The bytes of the present tag or event, one in each character. */
    private final StringBuilder pending = new StringBuilder();

    private @Nullable String root;
    private long number;
    private String text = "";

    XmlEventRows(Lines lines, InputOptions options) {
        this.lines = lines;
        bytes = new BufferedInputStream(lines.rest());
        events = new XmlEvent(options);
    }

    /** Whether the next line starts XML. It waits for no more than that line. */
    static boolean starts(InputStream text) throws IOException {
        StringBuilder head = new StringBuilder();
        for (int next; head.length() < HEAD_BYTES && (next = text.read()) >= 0 && next != '\n'; ) {
            if (head.append((char) next).toString().stripLeading().indexOf('<') != 0
                    && !head.toString().isBlank()) {
                return false;
            }
        }
        return START.matcher(head).lookingAt();
    }

    @Override
    public @Nullable Row next() throws IOException {
        if (!findEvent()) {
            return null;
        }
        number++;
        while (pending.indexOf(END_OF_EVENT, pending.length() - END_OF_EVENT.length()) < 0) {
            if (!readToEndOfTag()) {
                throw BadRecord.fatal("the XML is cut off in an event; copy the file again");
            }
        }
        byte[] event = pending.toString().getBytes(ISO_8859_1);
        text = new String(event, StandardCharsets.UTF_8);
        if (!Arrays.equals(event, text.getBytes(StandardCharsets.UTF_8))) {
            throw BadRecord.of("the event is not UTF-8; name its --encoding, or export it with wevtutil's /uni:true");
        }
        return events.parse(text);
    }

    /** Passes over declarations, comments and one root, and leaves the start tag of an event pending; false at the end. */
    private boolean findEvent() throws IOException {
        for (pending.setLength(0); readToEndOfTag(); ) {
            Matcher tag = TAG.matcher(pending);
            if (tag.matches() && "Event".equals(tag.group(3)) && tag.group(2).isEmpty()) {
                pending.delete(0, tag.start(1));
                return true;
            } else if (tag.matches()) {
                passOver(tag);
                pending.setLength(0);
            } else if (!pending.toString().stripLeading().startsWith("<!--")) {
                throw otherXml();
            }
        }
        if (!pending.toString().isBlank() || root != null) {
            throw number == 0 ? otherXml() : BadRecord.fatal("the XML is cut off after an event; copy the file again");
        }
        return false;
    }

    private void passOver(Matcher tag) {
        String name = tag.group(3);
        if (name == null || (root == null && tag.group(1).endsWith("/>") && name.equals("Events"))) {
            return;
        }
        if (tag.group(2).isEmpty() ? root != null : !name.equals(root)) {
            throw otherXml();
        }
        root = root == null ? name : null;
    }

    private BadRecord otherXml() {
        return BadRecord.fatal((pending.indexOf("<!DOCTYPE") >= 0
                        ? "this XML has a DTD, which is never read; "
                        : "this is XML, but " + Texts.quote(pending.toString().strip()) + " is no Windows event; ")
                + OTHER_XML);
    }

    private boolean readToEndOfTag() throws IOException {
        for (int next; (next = bytes.read()) >= 0; ) {
            if (pending.append((char) next).length() > Lines.MAX_RECORD_BYTES) {
                throw BadRecord.fatal("an event is past the limit of 1 MiB, or never ends; check the file");
            }
            if (next == '>') {
                return true;
            }
        }
        return false;
    }

    @Override
    public Optional<Schema> header() {
        return Optional.empty();
    }

    @Override
    public long line() {
        return number;
    }

    @Override
    public String record() {
        return text;
    }

    @Override
    public void close() throws IOException {
        lines.close();
    }
}
