package org.gridless.numerics.formula;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.gridless.api.Solution;
import org.gridless.api.field.Field;

/**
 * Stands for some formulas, and is equal for those of two graphs only if they compute the same.
 *
 * @param digests for each formula, a digest of its operations and constants
 * @param fields those that they call; one that may change is equal to none
 */
public record Fingerprint(List<UUID> digests, List<Object> fields) {
    /** A field that is known never to change, beside solutions and tables. */
    public interface Fixed {}

    /** Whether a field is sure to give the same values in another solve. A lambda may read state that has changed. */
    public static boolean isFixed(Field field) {
        return field instanceof Solution || field instanceof Tabulated || field instanceof Fixed;
    }

    /** Of formulas of one graph. */
    public static Fingerprint of(List<Expr> formulas) {
        Map<Expr, UUID> digests = new HashMap<>();
        List<Object> fields = new ArrayList<>();
        for (Expr node : Expr.below(formulas)) {
            List<UUID> arguments =
                    new ArrayList<>(node.arguments().stream().map(digests::get).toList());
            if (node.op() == Op.ADD || node.op() == Op.MULTIPLY) {
                Collections.sort(arguments);
            }
            Object own = switch (node.op()) {
                case CONSTANT -> List.of(node.value().re(), node.value().im());
                case VARIABLE -> node.id();
                case CALL -> {
                    fields.add(isFixed(node.field()) ? node.field() : new Object());
                    yield List.of(fields.size(), node.call().partial());
                }
                default -> arguments.size();
            };
            String text = node.op() + " " + own + " " + arguments;
            digests.put(node, UUID.nameUUIDFromBytes(text.getBytes(StandardCharsets.UTF_8)));
        }
        return new Fingerprint(formulas.stream().map(digests::get).toList(), List.copyOf(fields));
    }

    /** Of the places where some formulas change their branch. */
    public static Fingerprint ofSwitches(List<Expr> formulas) {
        return of(formulas.isEmpty() ? formulas : Landmarks.switchesOf(formulas));
    }
}
