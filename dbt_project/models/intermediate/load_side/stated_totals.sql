-- One row for each charge code, zone and hour of `market_totals`, with the pool that it is of. A pool's monthly cost
-- goes by the code of the charge that made it, since the pool's own code has the day's cost in the same hour.
select
    totals.*,
    pool,
    charge_code <> pool as is_monthly
from {{ source('raw', 'market_totals') }} as totals
inner join {{ ref('pools') }} on charge_code in (pool, monthly_charge)
