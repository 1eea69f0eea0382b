package io.rdbkit.converter.file;

import static java.nio.file.attribute.PosixFilePermission.GROUP_READ;
import static java.nio.file.attribute.PosixFilePermission.GROUP_WRITE;
import static java.nio.file.attribute.PosixFilePermission.OTHERS_READ;
import static java.nio.file.attribute.PosixFilePermission.OTHERS_WRITE;
import static java.nio.file.attribute.PosixFilePermission.OWNER_READ;
import static java.nio.file.attribute.PosixFilePermission.OWNER_WRITE;

import io.rdbkit.reader.Source;
import io.rdbkit.reader.source.SourceFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.GroupPrincipal;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The widest permissions that let nobody at an output who is kept from an input, or from the file that it replaces. */
final class Permissions {
    private final List<PosixFileAttributes> models = new ArrayList<>();
    private boolean ownerOnly;

    private Permissions() {}

    static Permissions forOutput(Path target, List<Source> inputs) {
        Permissions permissions = new Permissions();
        permissions.ownerOnly = inputs.isEmpty();
        for (Source input : inputs) {
            if (input.origin().isEmpty()) {
                permissions.ownerOnly = true;
                continue;
            }
            for (Path file : SourceFiles.of(input.origin().get()).files()) {
                permissions.narrowTo(file);
            }
        }
        if (Files.exists(target)) {
            permissions.narrowTo(target);
        }
        return permissions;
    }

    private void narrowTo(Path file) {
        try {
            PosixFileAttributes attributes = Files.readAttributes(file, PosixFileAttributes.class);
            models.add(attributes);
            // A pipe's mode says nothing of the data that passes through it.
            ownerOnly |= !attributes.isRegularFile();
        } catch (IOException | UnsupportedOperationException unknown) {
            ownerOnly = true;
        }
    }

    /** The permissions for a file of this group, or for a file of any group if it is null. */
    Set<PosixFilePermission> forGroup(@Nullable GroupPrincipal group) {
        Set<PosixFilePermission> allowed = ownerOnly
                ? EnumSet.of(OWNER_WRITE)
                : EnumSet.of(OWNER_WRITE, GROUP_READ, GROUP_WRITE, OTHERS_READ, OTHERS_WRITE);
        for (PosixFileAttributes model : models) {
            allowed.retainAll(model.permissions());
            if (!model.group().equals(group)) {
                // Under another group, any user may move between "group" and "others".
                keepBothOrNeither(allowed, model, Set.of(GROUP_READ, OTHERS_READ));
                keepBothOrNeither(allowed, model, Set.of(GROUP_WRITE, OTHERS_WRITE));
            }
        }
        // The owner is whoever has just read the inputs.
        allowed.add(OWNER_READ);
        return allowed;
    }

    private static void keepBothOrNeither(
            Set<PosixFilePermission> allowed, PosixFileAttributes model, Set<PosixFilePermission> pair) {
        if (!model.permissions().containsAll(pair)) {
            allowed.removeAll(pair);
        }
    }
}
