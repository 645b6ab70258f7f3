namespace ZikaCluster.Engine.Compiler;

/// <summary>A product, split into the part that is fixed for a member and the part that varies.</summary>
internal readonly record struct Term(Value Coefficient, Value Varying)
{
    public Term Negated => this with { Coefficient = -Coefficient };

    /// <summary>Multiplies the varying factors in one order, so that flows share equal products and reciprocals.</summary>
    public static Term Of(List<(Value Factor, bool Divides)> factors)
    {
        Value one = factors[0].Factor.Code.Constant(1);
        Value coefficient = one;
        Value varying = one;
        foreach ((Value factor, bool divides) in factors)
        {
            if (factor.IsFixed)
            {
                coefficient = divides ? coefficient / factor : coefficient * factor;
            }
        }

        factors.RemoveAll(entry => entry.Factor.IsFixed);
        factors.Sort((a, b) => a.Factor.Id - b.Factor.Id);
        foreach ((Value factor, bool divides) in factors)
        {
            varying *= divides ? 1 / factor : factor;
        }

        return new Term(coefficient, varying);
    }
}

/// <summary>Collects like terms, so that −(γ + ρ + μ)·I costs one multiply-add a stage, and its coefficient is hoisted.</summary>
internal sealed class LinearSum(CodeBuilder code)
{
    private readonly Dictionary<int, Term> _terms = [];

    public LinearSum Add(IEnumerable<Term> terms)
    {
        foreach (Term term in terms)
        {
            // The constant term comes first, and the latest values last, as they are the last to be ready.
            int order = term.Varying.IsFixed ? -1 : term.Varying.Id;
            bool hasLike = _terms.TryGetValue(order, out Term like);
            Value coefficient = hasLike ? like.Coefficient + term.Coefficient : term.Coefficient;
            _terms[order] = new Term(coefficient, term.Varying);
        }

        return this;
    }

    public Value ToValue()
    {
        Value sum = code.Constant(0);
        int[] orders = [.. _terms.Keys];
        Array.Sort(orders);
        foreach (int order in orders)
        {
            Term term = _terms[order];
            sum = sum.PlusProduct(term.Coefficient, term.Varying);
        }

        return sum;
    }
}
