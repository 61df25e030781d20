with given as (
    select
        contracts.*, kind, terms.ptid as index_ptid, covered_hours, terms.share as counted_share,
        [contracts.customer_id, contracts.counterparty, type, contracts.side] as parties
    from {{ source('raw', 'contracts') }} as contracts
    inner join {{ ref('contract_terms') }} as terms
        on contracts.operating_day = terms.operating_day and source = contract_source
),

-- A term that the formula has no place for would be ignored, though its writer meant something by it.
terms as (
    select
        operating_day,
        source,
        contract_id,
        case
            when type = 'swap' and mw is null then ['mw', 'is a swap, which needs mw.']
            when type = 'swap' and share <> 1 then ['share', 'is a swap, which goes by mw and not by share.']
            when type <> 'swap' and mw is not null
                then ['mw', 'goes by a share of a meter, not by mw. For a fixed MW, make it a swap.']
            when type <> 'swap' and resource_id is null
                then ['resource_id', 'needs a resource_id, whose meter gives its MWh.']
            when resource_id is not null and kind is null and (type <> 'swap' or ptid is null)
                then [
                    'resource_id', 'has no meter or price on ' || operating_day || ', when ' || resource_id
                    || ' is not registered. Change valid_from or valid_to in contracts or in resources.'
                ]
            when type <> 'swap' and not ({{ is_supplier() }} or kind = 'load')
                then [
                    'resource_id',
                    'has no meter: ' || resource_id || ' is of kind ' || kind || '. Name a supplier or a load.'
                ]
            when type in ('swap', 'cfd') and index is null then ['index', 'needs an index: day_ahead or real_time.']
            when type = 'index_rec' and index = 'real_time'
                then ['index', 'is an index REC, which settles on the month''s day-ahead prices. Leave index blank.']
            when type = 'index_rec' and covered_hours <> 'all'
                then ['hours', 'is an index REC, which covers all hours. Leave hours blank.']
            when floor_usd_per_mwh is not null and (index is null or type = 'index_rec')
                then ['floor_usd_per_mwh', 'has a floor, but no hourly index for it to hold up.']
            when type = 'index_rec' and index_ptid is null
                then ['ptid', 'has no price: give it a ptid, or give ' || resource_id || ' a zone in resources.']
            when index is not null and index_ptid is null then ['ptid', 'has no price: give it a ptid.']
        end as fault
    from given
),

pairs as (
    select
        given.operating_day,
        given.source,
        given.contract_id,
        case
            when given.parties <> other.parties
                then [
                    'contract_id', 'has another customer, counterparty, type or side at ' || place(other.source) || '.'
                ]
            when
                coalesce(given.resource_id, '') = coalesce(other.resource_id, '')
                and (given.covered_hours = other.covered_hours or 'all' in (given.covered_hours, other.covered_hours))
                then ['hours', 'has another strike for the same hours at ' || place(other.source) || '.']
        end as fault
    from given
    inner join given as other
        on given.operating_day = other.operating_day and given.contract_id = other.contract_id
    where given.source > other.source
),

shares as (
    select
        operating_day,
        max(source) as source,
        arg_max(contract_id, source) as contract_id,
        [
            'share', 'brings the shares of ' || resource_id || ' that contracts of type ' || type || ' ' || side
            || ' to ' || {{ plain('sum(counted_share)') }} || ' ('
            || {{ some_of('list(contract_id order by source)') }} || '). They may add up to 1 at most.'
        ] as fault
    from given
    cross join (values ('peak'), ('off_peak')) as parts (part)  -- noqa: AL05
    where resource_id is not null and covered_hours in ('all', part)
    group by operating_day, resource_id, type, side, part
    having sum(counted_share) > 1
),

faults as (
    select * from terms
    union distinct
    select * from pairs
    union distinct
    select * from shares
)

select operating_day, 'error' as severity, source, fault[1] as column_name, contract_id || ' ' || fault[2] as message
from faults
where fault is not null
union all
-- The PTID may be only where the energy is delivered.
select
    operating_day,
    'warning' as severity,
    source,
    'index' as column_name,
    contract_id || ' has a ptid but no index, so its strike is a fixed price. If it is added to an LBMP, give the '
    || 'index; if not, leave ptid blank.' as message
from given
where type = 'sale' and ptid is not null and index is null
