"""Whether a share of a pool differs for the pool, or for our part in it."""

from assets.common.sql import Connection, insert_rows
from assets.tariff.charges import charges

# As in causes.py. `pool_moves` and `resource_moves` are null where nothing shows either way.
POOL_CAUSES = (
    (
        "pool and share",
        "is_share and quantity_differs and (price_differs or abs(unexplained_usd) > 0.01 + abs(difference_usd) / 10)",
        "quantities || ' That does not account for the amount, so the pool differs too.'",
    ),
    ("share", "is_share and quantity_differs", "quantities || ' Check the meter.'"),
    (
        "pool",
        "is_share and (not quantity_differs or price_differs)",
        "if(quantity_differs is null, prices, 'Our MWh agree.') || ' The pool''s cost or the market''s MWh differ.'",
    ),
    ("share", "is_share and not price_differs", "'The pool''s cost for each MWh agrees, which leaves our MWh.'"),
    (
        "pool",
        "is_share and coalesce(pool_moves, not resource_moves)",
        "if(pool_moves, 'Another share of it is out in the same proportion.', "
        "'This resource''s share of another pool agrees.') || ' The pool''s cost or the market''s MWh differ.'",
    ),
    (
        "share",
        "is_share and coalesce(not pool_moves, resource_moves)",
        "if(not pool_moves, 'Another share of this pool agrees.', "
        "'This resource''s share of another pool is out in the same proportion.') || ' Our part in it differs.'",
    ),
)


def find_pool_clues(connection: Connection) -> None:
    """Makes `pool_clues` from `pairs`. A wrong pool moves all its shares alike, and wrong MWh all of one resource's."""
    connection.execute("create table shared (compared_as varchar, basis varchar)")
    pools = [(code, charge.market) for code, charge in charges().items() if charge.rule == "pool_shares"]
    insert_rows(connection, "shared", pools)
    connection.execute(f"""
        create table pool_clues as
        with shares as (from pairs inner join shared using (compared_as) where iso_usd is not null and our_usd <> 0),
        own as (from shares where difference_usd <> 0),
        -- Local reliability is a pool for each zone, and these lines do not say which.
        of_pool as ({_witnesses("compared_as", "resource_id", "compared_as <> 'UPLIFT_LOCAL_RELIABILITY'")}),
        of_resource as ({_witnesses("resource_id, basis", "compared_as", "true")})
        select
            period, party, resource_id, compared_as, true as is_share,
            iso_usd - our_usd * abs(iso_mwh / nullif(our_mwh, 0)) as unexplained_usd,
            of_pool.moves as pool_moves, of_resource.moves as resource_moves
        from own
        left join of_pool using (period, party, resource_id, compared_as)
        left join of_resource using (period, party, resource_id, compared_as)
    """)


def _witnesses(same: str, other: str, condition: str) -> str:
    """The largest other line of the group: true if it is out in proportion, false if it agrees though it should not."""
    return f"""
        select
            period, party, resource_id, compared_as,
            case
                when abs(expected_usd) <= slack_usd then null
                when abs(witness_usd - expected_usd) <= slack_usd then true
                when abs(witness_usd) <= 0.01 then false
            end as moves
        from (
            select
                own.*, witness.difference_usd as witness_usd,
                own.difference_usd * witness.our_usd / own.our_usd as expected_usd,
                0.01 * (1 + abs(witness.our_usd / own.our_usd)) as slack_usd
            from own
            inner join (
                from shares where {condition}
                qualify row_number() over (partition by period, {same} order by abs(our_usd) desc, {other}) <= 2
            ) as witness using (period, {same})
            where witness.{other} <> own.{other}
            qualify row_number() over (
                partition by period, own.party, own.resource_id, own.compared_as
                order by abs(witness.our_usd) desc, witness.{other}
            ) = 1
        )
    """
