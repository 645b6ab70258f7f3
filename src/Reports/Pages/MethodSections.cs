using ZikaCluster.Reports.Charts;

namespace ZikaCluster.Reports.Pages;

/// <summary>The end of a report, for the modeller: what ran, how the fit went, and every assumption.</summary>
internal static class MethodSections
{
    public static void AddTo(Page page, RunResults results)
    {
        ModelReference model = results.Overview.Model;
        page.Heading(Say("Method"))
            .Paragraph($"{RunWording.WhatRan(results.Overview)}.")
            .Paragraph(model.Title.Length > 0 ? $"{model.Title}. {model.About}" : model.About)
            .Paragraph(model.Source.Length > 0 ? Say("Source: {0}.", model.Source) : "", "quiet");
        Briefing.AddFindings(page, results.Overview, areWarnings: false);
        if (results.Fit is { } fit)
        {
            AddFit(page, results, fit);
        }

        page.Heading(Say("Assumptions"));
        if (results.Parameters.Count > 0 && results.Fit is null)
        {
            page.Table(results.ParameterTable(Say("uncertain")));
        }

        string[] headings = [Say("name"), Say("value"), Say("unit"), Say("meaning"), Say("origin")];
        page.Table(new Table(headings, [.. results.Overview.Assumptions.Select(RowOf)]))
            .Folded(Say("The whole scenario, with the solver's settings and the seed"), results.Overview.ResolvedScenario);

        static string[] RowOf(Assumption one) => [one.Name, one.Value, one.Unit, one.About, Word(one.Origin)];
    }

    private static void AddFit(Page page, RunResults results, FitResults fit)
    {
        page.Heading(Say("The fit")).Paragraph(FitWording.WhatWasFitted(fit)).Table(FitWording.Diagnostics(fit));
        if (TrustWording.Record(fit) is { } record)
        {
            page.Heading(Say("How the method did on the past of these counts")).Table(record);
        }

        if (fit.Rt is not null)
        {
            page.Heading(Say("How transmission has moved"))
                .Paragraph(Say("Infections grow while rt is above 1. The bands hold half and 95 % of the histories."), "quiet")
                .Figure(new Figure(RtChart.Of(results, fit), Say("The reproduction number over the fitted counts"), 280));
        }

        if (results.Parameters.Count > 0)
        {
            page.Heading(Say("Priors and posteriors"))
                .Figures(fit.Marginals.Select(Draw))
                .Table(results.ParameterTable(Say("fitted")));
        }

        static Figure Draw(Marginal one) => new(MarginalChart.Of(one), Say("The prior and posterior of {0}", one.Name));
    }
}
