package io.rdbkit.inspector.survey.info;

import io.rdbkit.converter.function.CachedScripts;
import io.rdbkit.converter.function.FunctionCode;
import io.rdbkit.converter.target.Feature;
import io.rdbkit.inspector.survey.tally.KeyListener;
import io.rdbkit.inspector.survey.tally.KeyspaceTally;
import io.rdbkit.reader.Bytes;
import io.rdbkit.reader.Dialect;
import io.rdbkit.reader.ModuleType;
import io.rdbkit.reader.RecordKind;
import io.rdbkit.reader.decode.KeyPrefix;
import io.rdbkit.reader.decode.Limits;
import io.rdbkit.reader.decode.Opcode;
import io.rdbkit.reader.decode.RecordDecoder;
import io.rdbkit.reader.decode.StoredType;
import io.rdbkit.reader.decode.Templates;
import io.rdbkit.reader.scan.BatchWorker;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One worker of a survey. What depends on earlier records waits for its commit. */
final class Surveyor implements BatchWorker {

    final KeyspaceTally keyspace = new KeyspaceTally();
    private final Survey survey;
    private final @Nullable KeyListener listener;
    private final Traits traits = new Traits();
    private final ValueProbe values = new ValueProbe(traits);
    private final ExpiredTally expiredThen;
    private final ExpiredTally expiredNow;
    private final List<Runnable> inOrder = new ArrayList<>();
    private long uncountedKeys;
    /** The module of the latest keys, and how many there were in a row. */
    private @Nullable ModuleType module;

    private long moduleKeys;

    Surveyor(Survey survey, @Nullable KeyListener listener) {
        this.survey = survey;
        this.listener = listener;
        expiredThen = survey.expiredThen.fork();
        expiredNow = survey.expiredNow.fork();
    }

    @Override
    public void process(RecordDecoder records) throws IOException {
        long wideLengths = records.input().wideLengthCount();
        while (records.next()) {
            if (records.kind() == RecordKind.KEY) {
                addKey(records);
            } else {
                closeRun();
                addFileRecord(records);
            }
        }
        closeRun();
        if (records.input().wideLengthCount() != wideLengths) {
            traits.needs.add(Feature.WIDE_LENGTHS);
        }
    }

    private void addKey(RecordDecoder key) throws IOException {
        StoredType type = key.storedType();
        boolean isCounted = survey.options.filter().accepts(key);
        uncountedKeys++;
        // A server loads the whole file, so every key counts towards its losses, but the filter hides names.
        traits.atRisk.setSampling(isCounted);
        if (!key.prefix().isPlain()) {
            addPrefix(key);
        }
        if (type != StoredType.STRING) {
            addCollection(key, isCounted && listener != null);
        }
        if (isCounted) {
            if (listener != null) {
                listener.add(key);
            }
            key.value().skip();
            keyspace.add(key, type.encoding(), key.input().offset() - key.offset());
            expiredThen.add(key);
            expiredNow.add(key);
        }
    }

    private void addCollection(RecordDecoder key, boolean keepsValue) throws IOException {
        StoredType type = key.storedType();
        traits.types.add(type);
        traits.addIf(survey.habits.isTooNew(type), InfoNote.TYPE_NEWER_THAN_HEADER, key.offset());
        traits.addIf(survey.habits.isOutdated(type), InfoNote.OUTDATED_ENCODING, key.offset());
        if (type == StoredType.MODULE) {
            if (!key.module().equals(module)) {
                closeRun();
            }
            module = key.module();
            moduleKeys++;
        }
        boolean isReadTwice = keepsValue && ValueProbe.reads(key);
        if (isReadTwice) {
            key.value().hold();
        }
        values.probe(key);
        if (isReadTwice) {
            key.value().rewind();
        }
    }

    private void addPrefix(RecordDecoder key) {
        KeyPrefix prefix = key.prefix();
        traits.addIf(prefix.isExpiryInSeconds() && key.rdbVersion() >= 3, InfoNote.EXPIRY_IN_SECONDS, key.offset());
        if (prefix.idleSeconds() >= 0 || prefix.frequency() >= 0) {
            need(Feature.ACCESS_HINTS, key);
        }
        if (prefix.hasVendorHint() && key.dialect() == Dialect.KEYDB) {
            need(Feature.AUX_FIELDS, key);
        } else if (prefix.hasVendorHint() || prefix.memcachedFlags() != 0) {
            traits.obstacles.add(Traits.Obstacle.VENDOR_RECORDS);
        }
        if (prefix.memcachedFlags() != 0) {
            traits.rules.keeps(Feature.MEMCACHED_FLAGS, key.key());
        }
        if (!prefix.metadata().isEmpty()) {
            need(Feature.KEY_METADATA, key);
            traits.rules.keeps(Feature.KEY_METADATA, key.key());
        }
        for (KeyPrefix.Metadata metadata : prefix.metadata()) {
            listModule(
                    new Inventory.Module(metadata.name(), 0, 1, 0),
                    metadata.isOptional() ? null : Feature.KEY_METADATA);
        }
    }

    private void addFileRecord(RecordDecoder in) throws IOException {
        long offset = in.offset();
        long number = in.record().number(0);
        traits.atRisk.setSampling(in.kind() != RecordKind.MEMBER_EXPIRY
                || !survey.options.filter().picksKeys());
        traits.rules.keepsRecord(in);
        switch (in.kind()) {
            case AUX -> {
                need(Feature.AUX_FIELDS, in);
                traits.addIf(CachedScripts.isBroken(in), InfoNote.UNPORTABLE_SCRIPTS, offset);
                Inventory.Aux field = new Inventory.Aux(
                        Inventory.cut(in.auxName()),
                        Inventory.cut(in.auxValue()),
                        in.auxValue().length());
                inOrder.add(() -> survey.inventory.addAux(field, offset));
            }
            case SELECT_DATABASE -> {
                if (number >= Limits.DEFAULT_DATABASE_COUNT) {
                    traits.obstacles.add(Traits.Obstacle.HIGH_DATABASES);
                }
                inOrder.add(() -> survey.databases.select((int) number, offset));
            }
            case RESIZE_HINT -> {
                need(Feature.AUX_FIELDS, in);
                inOrder.add(() -> survey.databases.announce(number, offset));
            }
            case SLOT_HINT -> {
                if (in.record().opcode() == Opcode.SLOT_INFO) {
                    need(Feature.SLOT_HINTS, in);
                } else {
                    traits.obstacles.add(Traits.Obstacle.VENDOR_RECORDS);
                }
            }
            case FUNCTION -> addLibrary(in);
            case MODULE_AUX -> {
                need(Feature.MODULE_AUX, in);

                listModule(new Inventory.Module(in.module().name(), in.module().version(), 0, 1), Feature.MODULE_AUX);
            }
            case SLOT_IMPORT -> need(Feature.SLOT_IMPORTS, in);
            case HASH_TEMPLATE -> {
                need(Feature.HASH_TEMPLATES, in);
                traits.addIf(!Templates.isSorted(in.templates().fields(number)), InfoNote.UNSORTED_TEMPLATES, offset);
            }
            case MEMBER_EXPIRY -> {}
            case KEY -> throw new IllegalArgumentException(in.kind().name());
        }
    }

    private void addLibrary(RecordDecoder in) throws IOException {
        FunctionCode code = new FunctionCode(in.functionCode());
        Bytes name = code.name();
        need(Feature.FUNCTIONS, in);
        if (code.loadsOnlyInValkey()) {
            traits.obstacles.add(Traits.Obstacle.VALKEY_REGISTRATION);
        }
        if (in.record().opcode() == Opcode.PRERELEASE_FUNCTION) {
            traits.obstacles.add(Traits.Obstacle.PRERELEASE_FUNCTIONS);
        }
        if (survey.options.filter().acceptsFunctions()) {
            inOrder.add(() -> survey.inventory.addLibrary(name));
        }
    }

    private void need(Feature feature, RecordDecoder in) {
        traits.needs.add(feature);
        traits.addIf(survey.habits.isTooNew(feature), InfoNote.RECORD_NEWER_THAN_HEADER, in.offset());
    }

    private void listModule(Inventory.Module data, @Nullable Feature neededFor) {
        inOrder.add(() -> survey.inventory.addModule(data, neededFor));
    }

    /** Queues the counts of the keys since the last record that was queued. */
    private void closeRun() {
        long count = uncountedKeys;
        if (count > 0) {
            inOrder.add(() -> survey.databases.addKeys(count));
        }
        if (module != null) {
            listModule(new Inventory.Module(module.name(), module.version(), moduleKeys, 0), Feature.MODULE_VALUES);
        }
        uncountedKeys = 0;
        module = null;
        moduleKeys = 0;
    }

    @Override
    public void commit() throws IOException {
        inOrder.forEach(Runnable::run);
        inOrder.clear();
        traits.moveTo(survey.traits);
        expiredThen.moveTo(survey.expiredThen);
        expiredNow.moveTo(survey.expiredNow);
        if (listener != null) {
            listener.commit();
        }
    }
}
