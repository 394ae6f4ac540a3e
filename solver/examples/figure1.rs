//! Mines Figure 1 of Tripunitara's paper: `cargo run -p rolemin-solver --example figure1`.

use rolemin_solver::{Matrix, Monitor, Permission, Progress, Settings, TooLarge, User, reduce, solve};

/// The permissions of each user.
const ACCESS: [&[u32]; 5] = [&[0, 1, 2], &[0, 2, 3], &[0, 1, 2, 4], &[0, 1, 4], &[3, 4]];

struct Printer;

impl Monitor for Printer {
    fn progress(&self, progress: &Progress) {
        println!("{}: between {} and {} roles", progress.phase, progress.lower_bound, progress.roles);
    }
}

fn main() -> Result<(), TooLarge> {
    let rows = ACCESS.into_iter().zip(0..);
    let pairs: Vec<_> =
        rows.flat_map(|(held, user)| held.iter().map(move |&p| (User(user), Permission(p)))).collect();
    let matrix = Matrix::from_pairs(&pairs)?;
    println!("{} of {} assignments are in the kernel", reduce(&matrix).assignment_count(), pairs.len());

    let solution = solve(&matrix, &Settings::default(), &Printer);
    for role in &solution.roles {
        println!("{:?} get {:?}", role.users, role.permissions);
    }
    let certificate = &solution.certificate;
    println!("no role can weigh more than {}, so these need {}:", certificate.capacity, certificate.bound);
    println!("{:?}", certificate.weights);
    Ok(())
}
