using ZikaCluster.Models.ModelFiles;

namespace ZikaCluster.Models.Strata;

/// <summary>Gives a model's strata the labels that a scenario names.</summary>
internal static class Relabelling
{
    /// <summary>The values that the model gives to its own labels are dropped with those labels.</summary>
    public static ModelFile Apply(ModelFile model, IReadOnlyList<StratumEntry> given, FileFinder findFile, ProblemList problems)
    {
        List<StratumEntry> strata = [.. model.Strata];
        HashSet<string> former = [];
        foreach (StratumEntry entry in given)
        {
            int index = strata.FindIndex(own => own.Key.Text == entry.Key.Text);
            if (index < 0)
            {
                IEnumerable<string> known = strata.Select(own => own.Key.Text);
                problems.Add(entry.Key.Place, Findings.NotInModel(entry.Key.Text, "stratum", known));
                continue;
            }

            former.UnionWith(LabelsOf(strata[index]));
            strata[index] = entry;
        }

        former.ExceptWith(model.Strata.Intersect(strata).SelectMany(LabelsOf));
        return model with
        {
            Strata = strata,
            Parameters = [.. model.Parameters.Where(entry => IsKept(entry.Key))],
            Compartments = [.. model.Compartments.Where(entry => IsKept(entry.Key))],
        };

        IEnumerable<string> LabelsOf(StratumEntry entry)
        {
            // If the model's own table is not there, its keys are reported when they are read.
            ScalarNode[] labels = [];
            var unheard = new ProblemList();
            unheard.Catching(() => labels = new CellTables(model, findFile, unheard).LabelsOf(entry));
            return labels.Select(label => label.Text);
        }

        bool IsKept(ScalarNode key)
        {
            IEnumerable<string> subscripts = key.Text.Split('[', ',', ']').Skip(1);
            return !subscripts.Any(part => former.Contains(part.Trim()));
        }
    }
}
