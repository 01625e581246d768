"""What it takes to machine a part: access, tools, rules and a plan."""
