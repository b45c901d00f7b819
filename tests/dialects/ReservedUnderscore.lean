definition _hidden := nat.zero --! after: reserved
