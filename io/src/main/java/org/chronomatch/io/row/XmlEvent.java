package org.chronomatch.io.row;

import java.io.StringReader;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import javax.xml.XMLConstants;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.chronomatch.io.BadRecord;
import org.chronomatch.io.InputOptions;
import org.jspecify.annotations.Nullable;

/**
 * Makes a row of the XML of one Windows event. The event's data and the main parts of {@code System} are columns under their own names,
 * and the rest are under dotted ones, such as {@code System.Execution.ProcessID}.
 */
final class XmlEvent {
    private static final int MAX_NESTING = 100;
    private static final Map<String, String> SHORT_NAMES = Map.of(
            "System.EventID",
            "EventID",
            "System.Computer",
            "Computer",
            "System.Channel",
            "Channel",
            "System.Provider.Name",
            "Provider",
            "System.TimeCreated.SystemTime",
            "TimeCreated",
            "System.EventRecordID",
            "EventRecordID",
            "RenderingInfo.Message",
            "Message");

    /** Windows writes control characters that XML forbids, as they are or by their numbers. */
    private static final Pattern FORBIDDEN = Pattern.compile(
            "[\\x00-\\x08\\x0B\\x0C\\x0E-\\x1F\\uFFFE\\uFFFF]|&#(x0*([0-8bBcCeEfF]|1\\p{XDigit})|0*([0-8]|1[124-9]|2[0-9]|3[01]));");

    private final XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    private final Schemas schemas;

    /** A name that comes several times has a list. */
    private final Map<String, List<String>> fields = new LinkedHashMap<>();

    XmlEvent(InputOptions options) {
        schemas = new Schemas(options);
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        factory.setProperty(XMLConstants.ACCESS_EXTERNAL_DTD, "");
    }

    Row parse(String text) {
        fields.clear();
        try {
            XMLStreamReader xml = factory.createXMLStreamReader(
                    new StringReader(FORBIDDEN.matcher(text).replaceAll("\uFFFD")));
            xml.nextTag();
            readContent(xml, "", 0);
            xml.close();
        } catch (XMLStreamException e) {
            throw BadRecord.of("the event is not valid XML ("
                    + String.valueOf(e.getMessage()).replaceFirst("(?s).*Message: ", "") + "); export it again");
        }
        if (!fields.containsKey("EventID")) {
            throw BadRecord.of(
                    "the event has no System with an EventID, so it is none of Windows; " + XmlEventRows.OTHER_XML);
        }
        return Row.of(
                schemas.of(List.copyOf(fields.keySet()), fields.size()),
                fields.values().stream().map(XmlEvent::cellOf).toArray());
    }

    private static @Nullable Object cellOf(List<String> values) {
        return values.size() > 1 ? List.copyOf(values) : values.get(0).isEmpty() ? null : values.get(0);
    }

    /** Reads up to the end of the present element. Returns its text, or null if it has elements in it. */
    private @Nullable String readContent(XMLStreamReader xml, String path, int depth) throws XMLStreamException {
        if (depth > MAX_NESTING) {
            throw BadRecord.of("the event is past the limit of nesting " + MAX_NESTING + " deep; flatten it");
        }
        StringBuilder text = new StringBuilder();
        boolean isLeaf = true;
        while (xml.next() != XMLStreamConstants.END_ELEMENT) {
            if (xml.isStartElement()) {
                isLeaf = false;
                readElement(xml, path.isEmpty() ? xml.getLocalName() : path + "." + xml.getLocalName(), depth + 1);
            } else if (xml.isCharacters() || xml.getEventType() == XMLStreamConstants.CDATA) {
                text.append(xml.getText());
            }
        }
        return isLeaf ? text.toString() : null;
    }

    private void readElement(XMLStreamReader xml, String path, int depth) throws XMLStreamException {
        boolean isData = path.startsWith("EventData.") || (path.startsWith("UserData.") && depth > 2);
        String name =
                isData ? Objects.requireNonNullElse(xml.getAttributeValue(null, "Name"), xml.getLocalName()) : path;
        for (int attribute = 0; !isData && attribute < xml.getAttributeCount(); attribute++) {
            addOther(path + "." + xml.getAttributeLocalName(attribute), xml.getAttributeValue(attribute));
        }
        String text = readContent(xml, path, depth);
        if (text != null && isData) {
            add(SHORT_NAMES.values().stream().anyMatch(name::equalsIgnoreCase) ? "EventData." + name : name, text);
        } else if (text != null && !text.isBlank()) {
            addOther(path, text.strip());
        }
    }

    private void addOther(String path, String value) {
        add(SHORT_NAMES.getOrDefault(path, path), value);
    }

    private void add(String name, String value) {
        fields.computeIfAbsent(name, unused -> new ArrayList<>(1)).add(value);
    }
}
