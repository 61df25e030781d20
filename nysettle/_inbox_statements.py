"""The statements that lie in the inbox."""

from assets.common.problems import Problem, Refusal
from assets.reports.disputes.inbox.folder import open_folder
from assets.reports.disputes.inbox.outcomes import StatementOutcome
from assets.store.settings import default_inbox
from nysettle._arguments import Location, as_folder
from nysettle._home import OfHome, raise_on_errors, refusing


class InboxStatements(OfHome):
    @refusing
    def reconcile_inbox(
        self, inbox: Location | None = None, *, deadline_months: int | None = None, partial: bool = False
    ) -> list[StatementOutcome]:
        """Reconcile and save each new file under the inbox's `statements/`. The inbox is by default the last used.

        If one is refused, the others are still saved. Then it raises, unless `partial`.
        """
        from assets.reports.disputes.inbox.rounds import reconcile_folder

        folder = default_inbox(self.home) if inbox is None else as_folder(inbox)
        if not folder.is_dir():
            raise Refusal(f"The inbox {folder} is not a folder. Make it, or name another.")
        outcomes = reconcile_folder(self.home, open_folder(self.home, folder), deadline_months)
        if not partial:
            refused = [Problem(each.detail, each.file) for each in outcomes if each.status == "refused"]
            raise_on_errors("Some statements are not saved.", refused, outcomes)
        return outcomes
