package io.rdbkit.inspector.text.export;

import io.rdbkit.converter.report.RemarkKind;

/** The remarks that only an export makes. */
public enum ExportNote implements RemarkKind {
    FUNCTIONS_REPLACED(
            "Filters pick only keys, so the commands also replace the server's function libraries of the same names"
                    + " (libraries: #). To leave them out, use --no-functions.");

    private final String template;

    ExportNote(String template) {
        this.template = template;
    }

    @Override
    public boolean isWarning() {
        return true;
    }

    @Override
    public String template() {
        return template;
    }
}
