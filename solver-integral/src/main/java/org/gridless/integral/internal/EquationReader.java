package org.gridless.integral.internal;

import java.util.List;
import org.gridless.api.domain.BoundaryCurve;
import org.gridless.api.domain.Domain;
import org.gridless.api.domain.TimeSpan;
import org.gridless.api.field.Formula;
import org.gridless.api.integral.IntegralEquation;
import org.gridless.api.integral.IntegralTerm;
import org.gridless.spi.Entry;

/** Reads the mathematics of a problem file. */
final class EquationReader {
    private EquationReader() {}

    static IntegralEquation read(Entry file) {
        IntegralEquation.Builder builder = IntegralEquation.on(domain(file.get("domain")));
        List<String> fields = file.get("fields").isPresent()
                ? list(file.get("fields")).stream().map(Entry::text).toList()
                : List.of("u");
        if (fields.isEmpty()) {
            throw file.get("fields").error("the list is empty");
        }
        if (file.get("equations").isPresent()) {
            List<Entry> equations = file.get("equations").items(fields.size());
            for (int e = 0; e < fields.size(); e++) {
                builder.equation(equation(equations.get(e), fields.get(e), file));
            }
        } else if (!fields.equals(List.of("u"))) {
            throw file.get("fields").error("needs equations, with one {left, source, terms} for each field");
        }
        file.get("left").optional().map(Entry::formula).ifPresent(builder::left);
        file.get("source").optional().map(Entry::formula).ifPresent(builder::source);
        terms(file.get("terms")).forEach(builder::term);
        for (Entry condition : list(file.get("conditions"))) {
            condition.allow("at", "of", "value");
            builder.condition(
                    condition.get("at").number(),
                    formula(condition.get("of"), Formula.of(fields.get(0))),
                    formula(condition.get("value"), Formula.of(0)));
        }
        Entry time = file.get("time");
        if (time.isPresent()) {
            time.allow("from", "to");
            builder.time(TimeSpan.of(
                    time.get("from").optional().map(Entry::number).orElse(0.0),
                    time.get("to").number()));
        }
        builder.guess(formulas(file.get("guess")).toArray(Formula[]::new))
                .manufacture(formulas(file.get("manufacture")).toArray(Formula[]::new));
        file.get("eigenvalues").optional().map(Entry::integer).ifPresent(builder::eigenvalues);
        file.get("breakpoints").optional().map(Entry::numbers).ifPresent(builder::breakpoints);
        file.get("nodes").optional().map(Entry::nodes).ifPresent(builder::nodes);
        file.get("tolerance").optional().map(Entry::number).ifPresent(builder::tolerance);
        Entry regularization = file.get("regularization");
        if (regularization.isPresent()) {
            if (!regularization.text().equals("auto")) {
                throw regularization.error("must be auto; for a parameter of your own, write it as in left: 1e-6*u");
            }
            builder.regularized();
        }
        return builder.build();
    }

    private static Domain domain(Entry domain) {
        if (!domain.isMap() || !domain.get("boundary").isPresent()) {
            return domain.domain();
        }
        domain.allow("boundary");
        return new BoundaryCurve(domain.get("boundary").domain());
    }

    private static boolean flag(Entry entry) {
        return entry.isPresent() && entry.flag();
    }

    private static IntegralEquation.Equation equation(Entry entry, String field, Entry file) {
        entry.allow("left", "source", "terms");
        if (entry.get("source").isPresent() && file.get("manufacture").isPresent()) {
            throw file.get("manufacture").error("give it or source, not both");
        }
        return new IntegralEquation.Equation(
                field,
                formula(entry.get("left"), Formula.of(field)),
                formula(entry.get("source"), Formula.of(0)),
                terms(entry.get("terms")));
    }

    private static List<IntegralTerm> terms(Entry terms) {
        return terms.isPresent()
                ? terms.items().stream().map(EquationReader::term).toList()
                : List.of();
    }

    private static IntegralTerm term(Entry entry) {
        entry.allow("kernel", "integrand", "from", "to", "over", "name", "phase", "principal-value", "finite-part");
        IntegralTerm term = IntegralTerm.of(formula(entry.get("kernel"), Formula.of(1)))
                .from(formulas(entry.get("from")))
                .to(formulas(entry.get("to")))
                .over(list(entry.get("over")).stream().map(Entry::text).toList());
        if (entry.get("over").isPresent() && term.over().isEmpty()) {
            throw entry.get("over").error("the list is empty");
        }
        term = entry.get("integrand").isPresent()
                ? term.integrand(entry.get("integrand").formula())
                : term;
        term = entry.get("phase").isPresent() ? term.phase(entry.get("phase").formula()) : term;
        term = flag(entry.get("principal-value")) ? term.principalValue() : term;
        term = flag(entry.get("finite-part")) ? term.finitePart() : term;
        return entry.get("name").isPresent() ? term.named(entry.get("name").text()) : term;
    }

    private static Formula formula(Entry entry, Formula byDefault) {
        return entry.isPresent() ? entry.formula() : byDefault;
    }

    private static List<Formula> formulas(Entry entry) {
        return list(entry).stream().map(Entry::formula).toList();
    }

    /** The items of a list; a single item may stand without brackets. */
    private static List<Entry> list(Entry entry) {
        return entry.isList() ? entry.items() : entry.optional().stream().toList();
    }
}
