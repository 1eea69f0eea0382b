/** Shows results on a terminal or as JSON, with users' keys made inert. It uses no command and no option. */
@NullMarked
package io.rdbkit.cli.view;

import org.jspecify.annotations.NullMarked;
