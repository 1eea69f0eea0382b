package io.rdbkit.reader.decode;

import io.rdbkit.reader.RdbException;
import io.rdbkit.reader.RdbReader;
import java.io.IOException;

/**
 * Collections kept in packed strings: one, or a list's row of them. Walk it either by element or by node, not both.
 */
public final class NodeDecoder extends Elements {
    private static final int PLAIN = 1;
    private static final int PACKED = 2;

    private final StoredType type;
    private final PackedNode node;

    private long nodesLeft;
    private boolean plain;
    private boolean walkingNode;

    NodeDecoder(StoredType type, Templates templates) {
        super(type, templates);
        this.type = type;
        node = new PackedNode(layout.packing());
        scoreIsText = true;
    }

    @Override
    public void begin(RdbInput in) throws IOException {
        beginLead(in);
        nodesLeft = layout.shape() == Shape.PACKED ? 1 : in.readCount("node count");
        walkingNode = false;
    }

    /** Starts on nodes of a list that have no count before them. */
    void begin(RdbInput in, long nodeCount) throws IOException {
        beginLead(in);
        nodesLeft = nodeCount;
    }

    /** How many nodes are left of a value that is read straight from the file. It is 0 for one that lies in a batch. */
    public long unbatchedNodeCount() {
        return in().isStable() ? 0 : nodesLeft;
    }

    public NodeRun newRun() {
        return new NodeRun(type, templates, in());
    }

    /** Copies the next nodes, as they are stored, to an empty run, until it has this many bytes or there are no more. */
    public void moveNodesTo(NodeRun run, int byteCount) throws IOException {
        RdbInput in = in();
        run.fileOffset = in.offset();
        in.beginTap(run.stored);
        for (long end = in.offset() + byteCount; nodesLeft > 0 && in.offset() < end; run.nodeCount++) {
            skipNode(in);
        }
        in.endTap();
    }

    /** Reads the next node as it is stored, or returns false after the last. */
    public boolean nextNode() throws IOException {
        if (nodesLeft == 0) {
            return false;
        }
        nodesLeft--;
        RdbInput in = in();
        plain = readIsPlain(in);
        if (plain) {
            member.readStored(in, RowField.MEMBER.label, false);
        } else {
            node.read(in);
            if (refusesNaN) {
                checkScores();
            }
        }
        if (nodeListener != null) {
            nodeListener.accept(this);
        }
        return true;
    }

    private void checkScores() throws IOException {
        node.string().expand();
        if (Scores.mayHoldNaN(node.string())) {
            for (walkNode(); nextInNode(); ) {
                checkScore();
            }
        }
    }

    /** Whether the node is one bare element, {@link #member()}, which is not yet expanded. */
    public boolean isPlainNode() {
        return plain;
    }

    /** The current node, unless it is plain. */
    public PackedNode node() {
        return node;
    }

    private boolean readIsPlain(RdbInput in) throws IOException {
        if (layout.shape() != Shape.TAGGED_NODES) {
            return false;
        }
        long start = in.offset();
        long tag = in.readLength("node's kind");
        if (tag != PLAIN && tag != PACKED) {
            throw in.damage(start, "a node's kind of 1 (plain) or 2 (packed)", Long.toUnsignedString(tag));
        }
        return tag == PLAIN;
    }

    @Override
    public void skipRest() throws IOException {
        RdbInput in = in();
        while (nodesLeft > 0) {
            skipNode(in);
        }
        walkingNode = false;
    }

    private void skipNode(RdbInput in) throws IOException {
        in.skipString(readIsPlain(in) ? RowField.MEMBER.label : layout.packing().label());
        nodesLeft--;
    }

    @Override
    public boolean next() throws IOException {
        while (!walkingNode || !nextInNode()) {
            if (!nextNode()) {
                return false;
            }
            if (plain) {
                member.expand();
                return true;
            }
            walkNode();
        }
        return true;
    }

    /** Makes {@link #next()} start at the first element of the current packed node. */
    public void walkNode() throws IOException {
        node.open();
        walkingNode = true;
        templatePosition = 0;
        if (layout.usesTemplate()) {
            long id = node.requireInteger("template's number");
            if (layout.lead() == Layout.Lead.TEMPLATE_ID) {
                templateFields = templates.fields(id, in(), node.string().fileOffset());
            }
        }
    }

    private boolean nextInNode() throws IOException {
        walkingNode = node.next(columns[0].label);
        if (layout.usesTemplate()) {
            return nextTemplateValue();
        }
        if (walkingNode) {
            member.set(node.entry());
            if (columns.length > 1) {
                (columns[1] == RowField.VALUE ? value : scoreText).set(node.require(columns[1].label));
            }
            if (columns.length > 2) {
                long stored = node.requireInteger(columns[2].label);
                expiresAtMillis = stored == 0 ? RdbReader.NO_EXPIRY : stored;
            }
        }
        return walkingNode;
    }

    private boolean nextTemplateValue() throws RdbException {
        if (walkingNode == (templatePosition == templateFields.size())) {
            throw node.damage(
                    "a value for each of the template's " + templateFields.size() + " fields",
                    walkingNode ? "more" : "only " + templatePosition);
        }
        if (walkingNode) {
            takeTemplateField();
            value.set(node.entry());
        }
        return walkingNode;
    }

    @Override
    RdbException badScore(String found) {
        return node.damage("a number for the score", found);
    }
}
