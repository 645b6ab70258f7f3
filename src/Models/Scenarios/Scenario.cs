using ZikaCluster.Models.Expressions;
using ZikaCluster.Models.ModelFiles;
using ZikaCluster.Models.ScenarioFiles;
using ZikaCluster.Models.Strata;

namespace ZikaCluster.Models.Scenarios;

/// <summary>The entry says how it differs from the baseline, if the author wrote one.</summary>
internal sealed record NamedArm(string Name, Arm Arm, ArmEntry? Entry = null);

/// <summary>A checked scenario: its arms, and what is needed to present their results as the author wrote them.</summary>
internal sealed record Scenario
{
    public required ScenarioFile File { get; init; }

    public required ModelFile ModelFile { get; init; }

    /// <summary>The baseline's model with each cell written out. With no strata it is <see cref="ModelFile"/>.</summary>
    public required ModelFile Cells { get; init; }

    public required Preset? Preset { get; init; }

    public required ArmList Arms { get; init; }

    /// <summary>The arms that Sobol' indices need besides the baseline. Results do not show them.</summary>
    public required IReadOnlyList<NamedArm> Samples { get; init; }

    /// <summary>Every what-if arm, as written.</summary>
    public required IReadOnlyList<Entry> WhatIfs { get; init; }

    public required IReadOnlyList<string> Outputs { get; init; }

    public required IReadOnlyList<Assignment> Measures { get; init; }

    /// <summary>If there is one, every arm takes its draws from its posterior.</summary>
    public required Fit? Fit { get; init; }

    public required Decision? Decision { get; init; }

    public Arm Baseline => Arms.Baseline;

    /// <summary>Counts through the arms and then the samples.</summary>
    public Arm ArmAt(int index)
    {
        NamedArm named = index < Arms.Count ? Arms[index] : Samples[index - Arms.Count];
        return named.Arm;
    }

    /// <summary>
    /// The output most likely to be the epidemic curve: one of the model's own, or else an infected compartment.
    /// </summary>
    public string MainOutput =>
        Outputs.FirstOrDefault(name => Cells.Outputs.Any(output => output.Name == name))
        ?? Outputs.FirstOrDefault(name =>
            Cells.Compartments.Any(compartment => compartment.IsInfected && compartment.Name == name)
        )
        ?? Outputs[0];

    /// <summary>The baseline's parameters and initial values, in the model's order.</summary>
    public IEnumerable<Assumption> Assumptions()
    {
        OrderedDictionary<string, Assumption> byName = [];
        foreach (ParameterEntry entry in ModelFile.Parameters)
        {
            byName[entry.Name] = new Assumption(entry.Name, IsInitial: false, entry.Value, entry.Unit, entry.About, entry.Origin);
        }

        foreach (CompartmentEntry entry in ModelFile.Compartments)
        {
            byName[entry.Name] = new Assumption(entry.Name, IsInitial: true, entry.Initial, "", entry.About, entry.Origin);
        }

        // The keys of the block in hand, which do not replace one another.
        HashSet<string> written = [];
        foreach (Assignment value in Preset?.Overrides.All ?? [])
        {
            Origin? origin = Preset!.Origins.TryGetValue(value.Name, out Origin stated) ? stated : null;
            Replace(value, origin);
        }

        written.Clear();
        foreach (Assignment value in File.Overrides.All)
        {
            Replace(value, origin: null);
        }

        return byName.Values;

        // A key that picks some cells is listed after those of its name. One that picks them all takes their place.
        void Replace(Assignment value, Origin? origin)
        {
            string name = KeyReader.NameIn(value.Key);
            string[] ofName = [.. byName.Keys.Where(key => Names.WithoutLabels(key) == name)];
            Assumption described = byName.GetValueOrDefault(value.Name) ?? byName[ofName[0]];
            bool picksAll = value.Name == name || value.Name == ofName[0];
            int place = picksAll ? byName.IndexOf(ofName[0]) : byName.IndexOf(ofName[^1]) + 1;
            foreach (string replaced in picksAll ? ofName.Except(written) : [])
            {
                byName.Remove(replaced);
            }

            written.Add(value.Name);
            Assumption given = described with { Name = value.Name, Value = value.Formula, Origin = origin };
            if (byName.ContainsKey(value.Name))
            {
                byName[value.Name] = given;
            }
            else
            {
                byName.Insert(place, value.Name, given);
            }
        }
    }
}

internal sealed record Assumption(string Name, bool IsInitial, Formula Value, string Unit, string About, Origin? Origin)
{
    public string Label => IsInitial ? Names.InitialPrefix + Name : Name;
}
