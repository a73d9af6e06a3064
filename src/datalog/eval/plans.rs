//! Plans each rule when it first has work to do, and again when its relations have grown much.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::stop::Stop;
use crate::datalog::database::Database;
use crate::datalog::lang::{MAX_ARITY, RelationId};
use crate::datalog::plan::{Catalog, Plan, Plans, Shape, Start, Stratum, plan};

impl Plans {
    pub(super) fn get(
        &self,
        db: &Database,
        stratum: &Stratum,
        rule: usize,
        start: Start,
    ) -> Result<Arc<Plan>, Stop> {
        let mut cache = self.0.lock().expect("planning does not panic");
        let still_fits =
            |&(relation, size): &(RelationId, usize)| db.tables[relation.0].len() <= 4 * size + 32;
        if let Some((plan, sizes)) = cache.plans.get(&(rule, start))
            && sizes.iter().all(still_fits)
        {
            return Ok(plan.clone());
        }
        let key = (rule, start);
        let rule = &db.compiled.rules[rule];
        let mut catalog = Catalog { shapes: FxHashMap::default(), symbols: &db.symbols };
        for literal in &rule.body {
            literal.each_relation(&mut |relation, _| {
                let table = &db.tables[relation.0];
                let orders =
                    table.orders().chain(cache.orders.get(&relation).into_iter().flatten());
                let shape = Shape::new(
                    table,
                    stratum.relations.contains(&relation),
                    orders.cloned().collect(),
                );
                catalog.shapes.insert(relation, shape);
            });
        }
        let too_wide = || {
            let message =
                format!("the rule needs more than the limit of {MAX_ARITY} variables at one time");
            Stop::Fault((message, db.compiled.program.clauses[rule.clause].span))
        };
        let plan = Arc::new(plan(rule, start, &mut catalog).ok_or_else(too_wide)?);
        db.stats.record_plan(key.0, &plan);
        for lookup in &plan.lookups {
            let orders = cache.orders.entry(lookup.relation).or_default();
            if !orders.contains(&lookup.order) {
                orders.push(lookup.order.clone());
            }
        }
        let finished = catalog.shapes.iter().filter(|(_, shape)| !shape.is_growing);
        let sizes = finished.map(|(&relation, shape)| (relation, shape.size() as usize)).collect();
        cache.plans.insert(key, (plan.clone(), sizes));
        Ok(plan)
    }
}
