package org.chronomatch.flink;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.api.common.typeutils.SimpleTypeSerializerSnapshot;
import org.apache.flink.api.common.typeutils.TypeSerializerSnapshot;
import org.apache.flink.core.memory.DataInputView;
import org.apache.flink.core.memory.DataOutputView;
import org.chronomatch.Event;
import org.chronomatch.flink.cell.VersionedType;
import org.chronomatch.runtime.state.ByteSink;
import org.chronomatch.runtime.state.ByteSource;

/** Version 1. Checkpoints name this class and its snapshot, so both stay; a later form gets a snapshot of its own. */
final class MatchEventSerializer extends VersionedType.Serializer<MatchEvent> {
    private static final long serialVersionUID = 1L;

    /** By the byte that stands for each. The first two are the bytes of false and true, as stored events have them. */
    private static final List<Event.Type> TYPES = List.of(Event.Type.EXPIRE, Event.Type.OCCUR, Event.Type.UPDATE);

    @Override
    public void serialize(MatchEvent event, DataOutputView out) throws IOException {
        out.writeByte(TYPES.indexOf(event.type()));
        out.writeLong(event.time());
        List<String> texts = new ArrayList<>(List.of(event.pattern(), event.text()));
        event.vertices().forEach((name, id) -> Collections.addAll(texts, name, id));
        ByteSink bytes = new ByteSink();
        bytes.writeTexts(texts);
        bytes.writeTo(out);
    }

    @Override
    public MatchEvent deserialize(DataInputView in) throws IOException {
        Event.Type type = TYPES.get(in.readByte());
        long time = in.readLong();
        List<String> texts = ByteSource.readOne(in, ByteSource::readTexts);
        Map<String, String> vertices = new LinkedHashMap<>();
        for (int i = 2; i < texts.size(); i += 2) {
            vertices.put(texts.get(i), texts.get(i + 1));
        }
        return new MatchEvent(type, texts.get(0), time, Collections.unmodifiableMap(vertices), texts.get(1));
    }

    @Override
    public TypeSerializerSnapshot<MatchEvent> snapshotConfiguration() {
        return new Version1();
    }

    /** The snapshot of this serializer. */
    public static final class Version1 extends SimpleTypeSerializerSnapshot<MatchEvent> {
        public Version1() {
            super(MatchEventSerializer::new);
        }
    }
}
