namespace ZikaCluster.Engine.Compiler;

/// <summary>A product, split into the part that is fixed for a member and the part that varies.</summary>
internal readonly record struct Term(Value Coefficient, Value Varying)
{
    public Term Negated => this with { Coefficient = -Coefficient };

    /// <summary>Multiplies the varying factors in one order, so that flows share equal products and reciprocals.</summary>
    public static Term Of(List<(Value Factor, bool Divides)> factors)
    {
        Value one = factors[0].Factor.Code.Constant(1);
        var term = new Term(one, one);
        foreach ((Value factor, bool divides) in factors.OrderBy(entry => entry.Factor.IsFixed ? 0 : entry.Factor.Id))
        {
            term = factor.IsFixed
                ? term with
                {
                    Coefficient = divides ? term.Coefficient / factor : term.Coefficient * factor,
                }
                : term with
                {
                    Varying = term.Varying * (divides ? 1 / factor : factor),
                };
        }

        return term;
    }
}

/// <summary>Collects like terms, so that −(γ + ρ + μ)·I costs one multiply-add a stage, and its coefficient is hoisted.</summary>
internal sealed class LinearSum(CodeBuilder code)
{
    private readonly SortedDictionary<int, Term> _terms = [];

    public LinearSum Add(IEnumerable<Term> terms)
    {
        foreach (Term term in terms)
        {
            // The constant term comes first, and the latest values last, as they are the last to be ready.
            int order = term.Varying.IsFixed ? -1 : term.Varying.Id;
            _terms[order] = _terms.TryGetValue(order, out Term like)
                ? term with
                {
                    Coefficient = like.Coefficient + term.Coefficient,
                }
                : term;
        }

        return this;
    }

    public Value ToValue() =>
        _terms.Values.Aggregate(code.Constant(0), (sum, term) => sum.PlusProduct(term.Coefficient, term.Varying));
}
