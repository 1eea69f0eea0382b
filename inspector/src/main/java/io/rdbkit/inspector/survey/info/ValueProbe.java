package io.rdbkit.inspector.survey.info;

import io.rdbkit.converter.LossKind;
import io.rdbkit.converter.encode.NodeSurvey;
import io.rdbkit.converter.target.Feature;
import io.rdbkit.reader.KeyHeader;
import io.rdbkit.reader.ValueType;
import io.rdbkit.reader.decode.Elements;
import io.rdbkit.reader.decode.Layout;
import io.rdbkit.reader.decode.Limits;
import io.rdbkit.reader.decode.NodeDecoder;
import io.rdbkit.reader.decode.PackedNode;
import io.rdbkit.reader.decode.Packing;
import io.rdbkit.reader.decode.RecordDecoder;
import io.rdbkit.reader.decode.StreamDecoder;
import io.rdbkit.reader.decode.StreamField;
import java.io.IOException;

/** Looks at a value just far enough to tell which servers load it, and which targets would lose some of it. */
final class ValueProbe {

    private final Traits traits;

    ValueProbe(Traits traits) {
        this.traits = traits;
    }

    /** Whether {@link #probe} uses the value up. */
    static boolean reads(RecordDecoder key) {
        return key.type() == ValueType.STREAM
                || (Feature.neededFor(key.type()) == null
                        && (key.storedType().layout().packing() != Packing.NONE
                                || key.value().mayHaveElementExpiries()));
    }

    void probe(RecordDecoder key) throws IOException {
        Layout layout = key.storedType().layout();
        Feature needed = Feature.neededFor(key.type());
        if (key.type() == ValueType.STREAM) {
            probeStream(key);
        } else if (needed == null && key.value().mayHaveElementExpiries()) {
            probeExpiries(key);
        } else if (key.value().countsNoElements()) {
            traits.add(Finding.EMPTY_COLLECTIONS, 1, key.offset());
        } else if (needed != null) {
            traits.atRisk.add(needed.loss(), key.key());
        } else if (layout.packing() != Packing.NONE) {
            probeNodes(key, layout.packing());
        }
    }

    private void probeNodes(RecordDecoder key, Packing packing) throws IOException {
        boolean isEmpty = true;
        for (NodeDecoder nodes = key.value().nodes(); nodes.nextNode(); ) {
            isEmpty &= !nodes.isPlainNode() && nodes.node().string().length() <= packing.emptySize();
            if (!nodes.isPlainNode() && packing == Packing.LISTPACK) {
                probeBackLengths(nodes.node(), key);
            }
        }
        traits.addIf(isEmpty, Finding.EMPTY_COLLECTIONS, key.offset());
    }

    private void probeBackLengths(PackedNode node, RecordDecoder key) throws IOException {
        if (NodeSurvey.isNeeded(node, Packing.LISTPACK)) {
            NodeSurvey survey = NodeSurvey.of(node);
            traits.addIf(survey.hasWideBackLength(), Finding.WIDE_BACK_LENGTH, key.offset());
            traits.addIf(survey.hasNarrowBackLength(), Finding.NARROW_BACK_LENGTH, key.offset());
        }
    }

    private void probeExpiries(RecordDecoder key) throws IOException {
        Elements elements = key.elements();
        if (elements instanceof NodeDecoder nodes && nodes.nextNode()) {
            probeBackLengths(nodes.node(), key);
            nodes.walkNode();
        }
        long latest = KeyHeader.NO_EXPIRY;
        boolean isEmpty = true;
        for (; elements.next(); isEmpty = false) {
            long expiry = elements.expiresAtMillis();
            latest = expiry == KeyHeader.NO_EXPIRY ? latest : Math.max(latest, Math.max(expiry, 0));
        }
        traits.addIf(isEmpty, Finding.EMPTY_COLLECTIONS, key.offset());
        boolean isHash = key.type() == ValueType.HASH;
        if (latest != KeyHeader.NO_EXPIRY) {
            traits.atRisk.add(isHash ? LossKind.FIELD_EXPIRIES : LossKind.MEMBER_EXPIRIES, key.key());
        }
        if (isHash && latest > Limits.MAX_REDIS_FIELD_EXPIRY) {
            traits.atRisk.add(LossKind.DISTANT_FIELD_EXPIRIES, key.key());
        }
    }

    private void probeStream(RecordDecoder key) throws IOException {
        StreamDecoder stream = key.value().stream();
        boolean isIdempotent = false;
        boolean hasReleased = false;
        for (StreamField field; (field = stream.next()) != StreamField.END; ) {
            switch (field) {
                case NODE -> {
                    traits.addIf(stream.entries().liveCount() == 0, Finding.DEAD_STREAM_NODES, key.offset());
                    probeBackLengths(stream.node(), key);
                }
                case IDEMPOTENCY_WINDOW_SECONDS, IDEMPOTENCY_MAX_ENTRIES ->
                    isIdempotent |= stream.number() != StreamField.DEFAULT_IDEMPOTENCY_SETTING;
                case MESSAGE_ID -> isIdempotent = true;
                case RELEASED_ID -> hasReleased = true;
                default -> {}
            }
        }
        traits.atRisk.add(LossKind.STREAMS, key.key());
        if (isIdempotent) {
            traits.atRisk.add(LossKind.STREAM_IDEMPOTENCY, key.key());
        }
        if (hasReleased) {
            traits.atRisk.add(LossKind.RELEASED_ENTRIES, key.key());
        }
    }
}
