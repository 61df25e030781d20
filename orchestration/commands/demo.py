import click

from assets.home import Home
from assets.ledger.store import latest_versions
from assets.problems import Refusal
from assets.request import Request
from assets.sample.demo_home import demo_inbox, refuse_real_home
from assets.sample.market import SAMPLE_DAYS, write_sample_market
from orchestration.console import print_totals
from orchestration.options import home_option
from orchestration.settling import settle_days, show_problems, summary


@click.command()
@home_option
def command(home: Home) -> None:
    """Make a sample market, settle it and show the result.

    Everything in it is made up, so a home that holds real days is refused. It is safe to run twice.
    """
    refuse_real_home(home)
    inbox = demo_inbox(home)
    write_sample_market(inbox)
    click.echo(f"Wrote a made-up market to {inbox}. Its customers, meters and prices are not real.")
    outcomes = settle_days(home, Request(inbox, SAMPLE_DAYS))
    show_problems(outcomes)
    if any(outcome.status == "refused" for outcome in outcomes):
        raise Refusal(f"The sample did not settle. If you changed {inbox}, delete it and run the demo again.")
    print_totals(latest_versions(home, SAMPLE_DAYS))
    click.echo("\n".join(summary(outcomes)))
