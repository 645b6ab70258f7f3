using ZikaCluster.Models.Expressions;

namespace ZikaCluster.Models.Resolution;

/// <summary>Orders definitions, and works out what each depends on.</summary>
internal static class Dependencies
{
    private enum Visit
    {
        New,
        Open,
        Done,
    }

    /// <summary>
    /// Puts each symbol after those that it uses. The search keeps its own stack, as chains of names can be long.
    /// </summary>
    public static List<Symbol> Sort(IReadOnlyList<Symbol> symbols, string modelFile, ProblemList problems)
    {
        List<Symbol> order = [];
        var visits = new Visit[symbols.Count];
        var path = new Stack<(Symbol Symbol, Queue<int> Inputs)>();
        foreach (Symbol root in symbols.Where(symbol => visits[symbol.Slot] == Visit.New))
        {
            Open(root);
            while (path.TryPeek(out (Symbol Symbol, Queue<int> Inputs) top))
            {
                if (!top.Inputs.TryDequeue(out int input))
                {
                    visits[top.Symbol.Slot] = Visit.Done;
                    Classify(top.Symbol, symbols);
                    order.Add(path.Pop().Symbol);
                }
                else if (visits[input] == Visit.New)
                {
                    Open(symbols[input]);
                }
                else if (visits[input] == Visit.Open && !problems.IsFull)
                {
                    ReportCycle(
                        [.. path.Select(step => step.Symbol).Reverse().SkipWhile(step => step.Slot != input)],
                        modelFile,
                        problems
                    );
                }
            }
        }

        order.RemoveAll(symbol => symbol.IsReduction);
        return order;

        void Open(Symbol symbol)
        {
            visits[symbol.Slot] = Visit.Open;
            path.Push((symbol, new Queue<int>(symbol.Definition.Slots().Distinct())));
        }
    }

    public static Uses UsesOf(Expr expr, IReadOnlyList<Symbol> symbols) =>
        expr.Walk()
            .Aggregate(Uses.Nothing, (uses, part) => uses
                | part switch
                {
                    Variable variable => symbols[variable.Slot].Uses,
                    FlowTotal total => total.IsIncidence ? Uses.Incidence : Uses.Cumulative,
                    _ => Uses.Nothing,
                });

    private static void Classify(Symbol symbol, IReadOnlyList<Symbol> symbols)
    {
        symbol.IsUncertain = symbol.Kind == SymbolKind.Draw || symbol.Definition.Slots().Any(slot => symbols[slot].IsUncertain);
        symbol.Uses = symbol.Kind switch
        {
            SymbolKind.Time => Uses.Time,
            SymbolKind.Compartment or SymbolKind.Rt => Uses.State,
            SymbolKind.Switch => Uses.Switches,
            >= SymbolKind.Draw => Uses.Nothing,
            _ => UsesOf(symbol.Definition, symbols),
        };
    }

    private static void ReportCycle(Symbol[] cycle, string modelFile, ProblemList problems)
    {
        Symbol[] named = [.. cycle.Where(symbol => symbol.Kind != SymbolKind.Draw)];
        int first = Math.Max(0, Array.FindIndex(named, symbol => symbol.Place.File != modelFile));
        IEnumerable<Symbol> loop = named.Skip(first).Concat(named.Take(first + 1)).Take(12);
        problems.Error(
            named[first].Place,
            $"{Wording.Quote(named[first].Name)} is defined from itself ({string.Join(" → ", loop.Select(symbol => symbol.Name))}); "
                + "give one of these a number"
        );
    }
}
