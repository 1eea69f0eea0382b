package io.rdbkit.converter.edit;

import io.rdbkit.converter.Masking;
import io.rdbkit.converter.encode.KeyAttributes;
import io.rdbkit.converter.encode.ValueEncoder;
import io.rdbkit.converter.encode.ValuePourer;
import io.rdbkit.converter.encode.ValueSink;
import io.rdbkit.converter.report.Note;
import io.rdbkit.converter.report.Tally;
import io.rdbkit.converter.target.Expiries;
import io.rdbkit.encodings.Lzf;
import io.rdbkit.reader.UsageException;
import io.rdbkit.reader.ValueType;
import io.rdbkit.reader.decode.Elements;
import io.rdbkit.reader.decode.KeyPrefix;
import io.rdbkit.reader.decode.RdbString;
import io.rdbkit.reader.decode.RecordDecoder;
import io.rdbkit.reader.decode.StoredType;
import io.rdbkit.reader.decode.StreamDecoder;
import io.rdbkit.reader.decode.StreamField;
import io.rdbkit.reader.decode.StreamNode;
import io.rdbkit.reader.decode.ValueReader;
import java.io.Closeable;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Masks, scrubs and retimes a value by pouring it through the encoder, if it needs any of that. */
final class ValueEditor implements Closeable {
    private final boolean scrubs;
    private final WatchedGlobs maskedFields;
    private final Tally tally;
    private final ValuePourer pourer = new ValuePourer();
    private final ValueEncoder encoder;
    private final @Nullable MaskingSink masking;
    private final @Nullable RetimingSink retiming;
    private final ValueSink sink;

    // Only the value of the encoder's record is used.
    private final RdbString noName = new RdbString();
    private final KeyAttributes noAttributes = new KeyAttributes();

    /** The expiries of fields and members are left alone unless {@code expiries} is given. */
    ValueEditor(Edits edits, @Nullable Expiries expiries, Tally tally) {
        this.tally = tally;
        scrubs = edits.options.scrubs();
        maskedFields = edits.maskedFields;
        encoder = new ValueEncoder(edits.options.usesLzf() ? new Lzf() : null);
        Masking wanted = edits.options.masking().orElse(null);
        masking = wanted == null ? null : new MaskingSink(encoder, new Mask(wanted.secret()), maskedFields);
        ValueSink afterRetiming = masking == null ? encoder : masking;
        retiming = expiries == null ? null : new RetimingSink(afterRetiming, expiries, tally);
        sink = retiming == null ? afterRetiming : retiming;
    }

    /** Edits the current key's value in place. Returns false if all its elements have expired. */
    boolean keeps(RecordDecoder key, boolean isMasked) throws IOException {
        if (masking != null) {
            checkMaskable(key, isMasked);
            masking.masksAll = isMasked;
        }
        boolean retimes = retiming != null && key.value().mayHaveElementExpiries();
        if (isMasked || hasMaskedField(key)) {
            tally.note(Note.MASKED_KEYS, 1);
        } else if (scrubs && hasHiddenData(key)) {
            tally.note(Note.SCRUBBED_KEYS, 1);
        } else if (!retimes) {
            return true;
        }
        pourer.pour(key, sink);
        if (masking != null && masking.hasRepeat()) {
            throw new UsageException(
                    "two members of " + key.key().copyFromMemory().quoted()
                            + " have the same mask. If `rdbkit verify` finds no repeat in the input, use another secret.");
        }
        key.takeValueOf(encoder.openKey(noName, noAttributes));
        return !(retimes && key.value().countsNoElements());
    }

    /** Only its module can read a module's data. It stops the run where it should be masked, and is otherwise named. */
    private void checkMaskable(RecordDecoder key, boolean isMasked) {
        String module = DroppedModules.typeOf(key);
        if (isMasked && module == null && key.hasOpaqueValue()) {
            throw cannotMask(key, "is of type " + key.type().label(), "");
        }
        if (module != null) {
            meetModule(key, module, isMasked);
        }
        for (KeyPrefix.Metadata metadata : key.prefix().metadata()) {
            meetModule(key, metadata.name(), isMasked);
        }
    }

    private void meetModule(RecordDecoder key, String module, boolean isMasked) {
        if (isMasked) {
            throw cannotMask(key, "holds data of the module type " + module, " or --drop-module " + module);
        }
        tally.note(Note.UNMASKED_MODULE_DATA, module);
    }

    private static UsageException cannotMask(RecordDecoder key, String reason, String otherWay) {
        return new UsageException("the key " + key.key().copyFromMemory().quoted() + " " + reason
                + ", which cannot be masked. Narrow the pattern, or leave it out with --exclude" + otherWay + ".");
    }

    private boolean hasMaskedField(RecordDecoder key) throws IOException {
        ValueType type = key.type();
        if (maskedFields.isEmpty()
                || (type != ValueType.HASH && type != ValueType.PATH_HASH && type != ValueType.STREAM)) {
            return false;
        }
        ValueReader value = key.value();
        value.hold();
        boolean isFound = false;
        if (type == ValueType.STREAM) {
            isFound = anyEntry(value.stream(), false);
        } else {
            for (Elements fields = value.elements(); !isFound && fields.next(); ) {
                isFound = maskedFields.matches(fields.member());
            }
        }
        value.rewind();
        return isFound;
    }

    private boolean hasHiddenData(RecordDecoder key) throws IOException {
        if (key.type() != ValueType.STREAM) {
            // A zipmap keeps the tail of a value that was overwritten by a shorter one. No other form has spare bytes.
            return key.storedType() == StoredType.HASH_ZIPMAP;
        }
        key.value().hold();
        boolean isFound = anyEntry(key.value().stream(), true);
        key.value().rewind();
        return isFound;
    }

    /** Looks for a deleted entry, or else for a live one with a masked field. */
    private boolean anyEntry(StreamDecoder in, boolean wantsDeleted) throws IOException {
        for (long left = in.expect(StreamField.NODE_COUNT).number(); left > 0; left--) {
            StreamNode node =
                    in.expect(StreamField.NODE_ID).expect(StreamField.NODE).entries();
            while (node.nextEntry()) {
                if (wantsDeleted && node.isDeleted()) {
                    return true;
                }
                while (!wantsDeleted && !node.isDeleted() && node.nextField()) {
                    if (maskedFields.matches(node.field())) {
                        return true;
                    }
                }
            }
        }
        return false;
    }

    @Override
    public void close() throws IOException {
        try (pourer;
                masking) {
            encoder.close();
        }
    }
}
