package io.rdbkit.inspector.survey.info;

import io.rdbkit.converter.encode.NodeSurvey;
import io.rdbkit.converter.target.Feature;
import io.rdbkit.converter.target.StreamCounterRule;
import io.rdbkit.reader.KeyHeader;
import io.rdbkit.reader.ValueType;
import io.rdbkit.reader.decode.Elements;
import io.rdbkit.reader.decode.Layout;
import io.rdbkit.reader.decode.NodeDecoder;
import io.rdbkit.reader.decode.PackedNode;
import io.rdbkit.reader.decode.Packing;
import io.rdbkit.reader.decode.RecordDecoder;
import io.rdbkit.reader.decode.StreamDecoder;
import io.rdbkit.reader.decode.StreamField;
import io.rdbkit.reader.decode.StreamNode;
import java.io.IOException;
import java.util.EnumSet;
import java.util.Set;

/** Looks at a value just far enough to tell which servers load it, and which targets would lose some of it. */
final class ValueProbe {

    private final Traits traits;
    private final StreamCounterRule counters = new StreamCounterRule();

    ValueProbe(Traits traits) {
        this.traits = traits;
    }

    /** Whether {@link #probe} uses the value up. */
    static boolean reads(RecordDecoder key) {
        return key.type() == ValueType.STREAM
                || key.storedType().layout().lead() == Layout.Lead.INLINE_TEMPLATE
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
            traits.notes.add(InfoNote.EMPTY_COLLECTIONS, 1, key.offset());
        } else if (needed != null) {
            traits.rules.keeps(needed, key.key());
        } else if (layout.packing() != Packing.NONE) {
            probeNodes(key, layout.packing());
        } else if (layout.lead() == Layout.Lead.INLINE_TEMPLATE) {
            probeTemplate(key.elements(), key);
        }
    }

    private void probeNodes(RecordDecoder key, Packing packing) throws IOException {
        boolean isEmpty = true;
        NodeDecoder nodes = key.value().nodes();
        probeTemplate(nodes, key);
        while (nodes.nextNode()) {
            isEmpty &= !nodes.isPlainNode() && nodes.node().string().length() <= packing.emptySize();
            if (!nodes.isPlainNode() && packing == Packing.LISTPACK) {
                probeBackLengths(nodes.node(), key);
            }
        }
        traits.addIf(isEmpty, InfoNote.EMPTY_COLLECTIONS, key.offset());
    }

    private void probeTemplate(Elements elements, RecordDecoder key) {
        boolean isInline = key.storedType().layout().lead() == Layout.Lead.INLINE_TEMPLATE;
        traits.addIf(isInline && elements.hasUnsortedTemplate(), InfoNote.UNSORTED_TEMPLATES, key.offset());
    }

    private void probeBackLengths(PackedNode node, RecordDecoder key) throws IOException {
        if (NodeSurvey.isNeeded(node, Packing.LISTPACK)) {
            NodeSurvey survey = NodeSurvey.of(node);
            traits.addIf(survey.hasWideBackLength(), InfoNote.WIDE_BACK_LENGTH, key.offset());
            traits.addIf(survey.hasNarrowBackLength(), InfoNote.NARROW_BACK_LENGTH, key.offset());
        }
    }

    private void probeExpiries(RecordDecoder key) throws IOException {
        Elements elements = key.elements();
        if (elements instanceof NodeDecoder nodes && nodes.nextNode()) {
            probeBackLengths(nodes.node(), key);
            nodes.walkNode();
        }
        long latest = 0;
        long expiringCount = 0;
        boolean isEmpty = true;
        for (; elements.next(); isEmpty = false) {
            latest = Math.max(latest, elements.expiresAtMillis());
            expiringCount += elements.expiresAtMillis() == KeyHeader.NO_EXPIRY ? 0 : 1;
        }
        traits.addIf(isEmpty, InfoNote.EMPTY_COLLECTIONS, key.offset());
        if (expiringCount > 0) {
            traits.rules.keepsExpiries(key.type(), key.key(), expiringCount, latest);
        }
    }

    private void probeStream(RecordDecoder key) throws IOException {
        StreamDecoder stream = key.value().stream();
        long liveCount = 0;
        Set<Feature> needs = EnumSet.of(Feature.STREAMS);
        for (StreamField field; (field = stream.next()) != StreamField.END; ) {
            if (field == StreamField.NODE) {
                StreamNode node = stream.entries();
                liveCount += node.liveCount();
                traits.addIf(node.liveCount() == 0, InfoNote.DEAD_STREAM_NODES, key.offset());
                traits.notes.add(InfoNote.DELETED_STREAM_ENTRIES, node.deletedCount(), key.offset());
                probeBackLengths(stream.node(), key);
            } else if (field == StreamField.LENGTH) {
                traits.addIf(stream.number() != liveCount, InfoNote.WRONG_STREAM_LENGTHS, key.offset());
            }
            counters.correct(field, stream.number());
            Feature needed = Feature.neededFor(field, stream.number());
            if (needed != null) {
                needs.add(needed);
            }
        }
        traits.addIf(counters.isCorrected(), InfoNote.WRONG_STREAM_COUNTERS, key.offset());
        needs.forEach(feature -> traits.rules.keeps(feature, key.key()));
    }
}
