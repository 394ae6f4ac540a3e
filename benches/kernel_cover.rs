//! States a matrix's kernel as a set cover, for `against_highs.py`.
//!
//! `rolemin bicliques --kernel` lists the same bicliques, but not which of their assignments are the kernel's.
//!
//! Reads a JSON list of [user, permission] numbers. Prints the number of `forced_roles`, the number of maximal
//! `bicliques`, and as `rows`, for each assignment of the kernel, the bicliques that grant it.

use std::io;
use std::num::NonZeroUsize;
use std::ops::ControlFlow::Continue;
use std::sync::Mutex;

use rolemin_solver::{Bicliques, Matrix, Permission, User, reduce};

fn main() -> anyhow::Result<()> {
    let pairs: Vec<(u32, u32)> = serde_json::from_reader(io::stdin().lock())?;
    let matrix = Matrix::from_pairs(&Vec::from_iter(pairs.iter().map(|&(u, p)| (User(u), Permission(p)))))?;
    let kernel = reduce(&matrix);
    let listed = Mutex::new(Vec::new());
    Bicliques::of_kernel(&matrix, &kernel).threads(Some(NonZeroUsize::MIN)).for_each(&(), |biclique| {
        listed.lock().expect("no thread has panicked").push(biclique.clone());
        Continue(())
    });

    let (bicliques, mut rows) = (listed.into_inner()?, vec![Vec::new(); kernel.assignment_count()]);
    for (column, biclique) in bicliques.iter().enumerate() {
        let cells = biclique.users.iter().flat_map(|&u| biclique.permissions.iter().map(move |&p| (u, p)));
        cells
            .flat_map(|cell| kernel.assignments().binary_search(&cell))
            .for_each(|row| rows[row].push(column));
    }
    let cover = serde_json::json!({"forced_roles": kernel.forced_roles(), "bicliques": bicliques.len(), "rows": rows});
    println!("{cover}");
    Ok(())
}
