//! Which classes have the skills for a task. Tasks that need the same skills share the answer.

use std::collections::BTreeMap;

use crate::model::{Day, Technician};

const BITS: usize = u64::BITS as usize;

type Levels = BTreeMap<String, u32>;

#[derive(Debug)]
pub(super) struct Skills {
    /// By task: its position in `needs`.
    of_task: Vec<u32>,
    /// For each set of needs: the sum of its levels, and a bit for each class that meets it.
    needs: Vec<(f64, Box<[u64]>)>,
    /// By class: the sum of its levels.
    level_sums: Vec<f64>,
}

fn level_sum(skills: &Levels) -> f64 {
    skills.values().map(|&level| f64::from(level)).sum()
}

impl Skills {
    /// Entry `i` of `people` stands for class `i`.
    pub(super) fn new(day: &Day, people: &[&Technician]) -> Self {
        let mut holders: BTreeMap<&str, Vec<(usize, u32)>> = BTreeMap::new();
        for (class, who) in people.iter().enumerate() {
            who.skills.iter().for_each(|(skill, &level)| holders.entry(skill).or_default().push((class, level)));
        }
        let able = |skills: &Levels| {
            let mut able = vec![u64::MAX; people.len().div_ceil(BITS)];
            for (skill, &need) in skills.iter().filter(|&(_, &level)| level > 0) {
                let before = std::mem::replace(&mut able, vec![0; people.len().div_ceil(BITS)]);
                let meeting = holders.get(skill.as_str()).into_iter().flatten().filter(|it| it.1 >= need);
                meeting.for_each(|&(class, _)| able[class / BITS] |= before[class / BITS] & 1 << (class % BITS));
            }
            able.into()
        };
        let (mut known, mut needs) = (BTreeMap::new(), Vec::new());
        let of_task = day.tasks.iter().map(|task| {
            *known.entry(&task.skills).or_insert_with(|| {
                needs.push((level_sum(&task.skills), able(&task.skills)));
                needs.len() as u32 - 1
            })
        });
        Self {
            of_task: of_task.collect(),
            needs,
            level_sums: people.iter().map(|who| level_sum(&who.skills)).collect(),
        }
    }

    #[inline]
    pub(super) fn meets(&self, class: usize, task: usize) -> bool {
        self.needs[self.of_task[task] as usize].1[class / BITS] >> (class % BITS) & 1 == 1
    }

    /// The classes whose levels add up to the least and to the most.
    pub(super) fn least_and_most_skilled(&self) -> [Option<usize>; 2] {
        let by_sum = |a: &usize, b: &usize| self.level_sums[*a].total_cmp(&self.level_sums[*b]);
        [(0..self.level_sums.len()).min_by(by_sum), (0..self.level_sums.len()).max_by(by_sum)]
    }

    /// By how much the levels of the class add up to more than those of the task.
    #[inline]
    pub(super) fn gap(&self, class: usize, task: usize) -> f64 {
        self.level_sums[class] - self.needs[self.of_task[task] as usize].0
    }
}
