/** A failure that the user can mend, and that is shown without a stack. */
export class CommandError extends Error {}

/** A mistake in the command line itself. */
export class UsageError extends CommandError {}
