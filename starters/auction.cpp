// A budget-feasible auction for edp-verify. These hold it to the claims in edp.config.ts:
//   c++ -std=c++17 -O2 -o auction auction.cpp
//   npx edp-verify check
// For an additive or a coverage value, pass that function in main, and name it in the config.
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <exception>
#include <functional>
#include <iostream>
#include <map>
#include <numeric>
#include <string>
#include <vector>

using Vector = std::vector<double>;
using Rows = std::vector<Vector>;
using Agents = std::vector<int>;
using Value = std::function<double(const Agents&)>;

struct Instance {
  double budget, delta, epsilon;
  unsigned seed;  // Only with --randomized: draw every coin from it.
  Vector costs;
  Rows features;
};

// Replace this one, TripleEagle, with yours. It returns each winner's payment, by her zero-based index.
std::map<int, double> mechanism(const Instance& in, const Value& value) {
  Agents agents, joined;
  int star = -1;
  double best = 0, worth = 0;
  for (int i = 0; i < int(in.costs.size()); i++) {
    const double alone = value({i});
    if (in.costs[i] > in.budget || alone <= 0) continue;
    agents.push_back(i);
    if (alone > best) star = i, best = alone;
  }
  if (agents.empty()) return {};
  std::map<int, double> prices;
  const auto offer = [&](int agent, double divisor) {
    joined.push_back(agent);
    const double grown = value(joined), price = in.budget * std::max(0.0, grown - worth) / divisor;
    if (in.costs[agent] <= price) prices[agent] = price, worth = grown;
    else joined.pop_back();
  };
  Agents waiting;
  for (int agent : agents) {
    if (agent != star && worth < best) offer(agent, std::sqrt(6.0) * best);
    else waiting.push_back(agent);
  }
  if (worth < best) return {{star, in.budget}};
  for (int agent : waiting) offer(agent, worth + std::sqrt(6.0) * best);
  // The latest to join are kept, as far as the budget goes.
  double left = in.budget;
  for (auto agent = joined.rbegin(); agent != joined.rend(); ++agent)
    if ((left -= prices[*agent]) < 0) prices.erase(*agent);
  return prices;
}

double dot(const Vector& a, const Vector& b) { return std::inner_product(a.begin(), a.end(), b.begin(), 0.0); }

// ln det(I + sum of xx'), by Cholesky on the Gram matrix. The rows of the last call are kept while they hold.
Value information(const Rows& x) {
  struct Row { int agent; Vector entries; double pivot, total; };
  return [&x, rows = std::vector<Row>()](const Agents& agents) mutable {
    for (size_t k = 0; k < agents.size(); k++) {
      const int i = agents[k];
      if (k < rows.size() && rows[k].agent == i) continue;
      rows.resize(k);
      Vector entries;
      for (const Row& row : rows) entries.push_back((dot(x[i], x[row.agent]) - dot(entries, row.entries)) / row.pivot);
      const double leverage = dot(x[i], x[i]) - dot(entries, entries);
      rows.push_back({i, entries, std::sqrt(1 + leverage), (k ? rows[k - 1].total : 0) + std::log1p(leverage)});
    }
    return agents.empty() ? 0.0 : rows[agents.size() - 1].total;
  };
}

Value additive(const Rows& x) {
  return [&x](const Agents& agents) {
    double sum = 0;
    for (int i : agents) sum += x[i][0];
    return sum;
  };
}

Value coverage(const Rows& x) {
  return [&x](const Agents& agents) {
    Vector covered(x[0].size());
    for (int i : agents)
      for (size_t k = 0; k < covered.size(); k++) covered[k] = std::max(covered[k], x[i][k]);
    return std::accumulate(covered.begin(), covered.end(), 0.0);
  };
}

// The numbers under one key of a request, which holds no text but its keys. Each innermost list is a row.
Rows field(const std::string& line, const std::string& key) {
  const size_t start = line.find('"' + key + '"');
  if (start == std::string::npos) return {{0}};
  Rows rows(1);
  for (const char* at = line.c_str() + start + key.size() + 2; *at && *at != '"';) {
    char* end;
    const double number = std::strtod(at, &end);
    if (end != at) rows.back().push_back(number);
    else if (*at == '[' && !rows.back().empty()) rows.emplace_back();
    at = end != at ? end : at + 1;
  }
  return rows;
}

// One instance a line in, one outcome a line out. Print anything else to standard error.
int main() {
  for (std::string line; std::getline(std::cin, line);) {
    const auto number = [&](const char* key) { return field(line, key)[0][0]; };
    const Instance in{number("budget"), number("delta"), number("epsilon"), unsigned(number("seed")),
                      field(line, "costs")[0], field(line, "features")};
    std::map<int, double> paid;
    try {
      paid = mechanism(in, information(in.features));
    } catch (const std::exception& error) {
      std::string text = error.what();
      std::replace_if(text.begin(), text.end(), [](unsigned char c) { return c < ' ' || c == '"' || c == '\\'; }, ' ');
      std::printf("{\"error\":\"%s\"}\n", text.c_str());
      std::fflush(stdout);
      continue;
    }
    std::printf("{\"winners\":[");
    for (auto winner = paid.begin(); winner != paid.end(); ++winner)
      std::printf("%s%d", winner == paid.begin() ? "" : ",", winner->first);
    std::printf("],\"payments\":[");
    // 17 digits lose nothing of a double.
    for (int i = 0; i < int(in.costs.size()); i++) std::printf("%s%.17g", i ? "," : "", paid.count(i) ? paid.at(i) : 0.0);
    std::printf("]}\n");
    std::fflush(stdout);
  }
}
